// Citations for the draft, by author and year. Quarto applies the journal's own style. The JavaScript processor of
// such styles, citeproc-js, is not used, because its licence would bind every project to the AGPL or the CPAL.
import { parse as parseYaml } from "yaml";
import { compareText, groupBy } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { type Html, html } from "../../report/html/markup.ts";

/** An entry in the form of the Citation Style Language. */
export interface Entry {
  id: string;
  author?: Person[];
  editor?: Person[];
  issued?: { "date-parts"?: (number | string)[][] } | string | number;
  title?: string;
  "container-title"?: string;
  publisher?: string;
  volume?: string;
  issue?: string;
  page?: string;
  DOI?: string;
  URL?: string;
}

interface Person {
  family?: string;
  given?: string;
  literal?: string;
  "non-dropping-particle"?: string;
}

const SHOWN =
  /^(author|editor|(book|journal)?title|journal|publisher|institution|school|volume|number|issue|pages|doi|url|year|date|crossref)$/;

/** From BibTeX, or from CSL as JSON or YAML. */
export async function readBibliography(path: string, text: string): Promise<Entry[]> {
  if (/\.(json|ya?ml)$/i.test(path)) {
    const parsed = parseYaml(text);
    return [parsed?.references ?? parsed].flat();
  }
  const { plugins } = await import("#copied/bibtex.js");
  const raw = plugins.input.chainLink(text.replace(/^\ufeff|^\s*%.*/gm, ""), { forceType: "@biblatex/text" });
  // Abstracts and notes are often not valid LaTeX, and no reference shows them.
  for (const { properties } of raw)
    for (const name of Object.keys(properties)) if (!SHOWN.test(name)) delete properties[name];
  const entries = plugins.input.chain(raw, { forceType: "@biblatex/entries+list", generateGraph: false });
  return entries.map((entry) => ({ ...entry, id: entry["citation-key"] ?? entry.id }));
}

const withoutTags = (text = ""): string => String(text).replace(/<\/?(span|i|b|sc|sup|sub)\b[^>]*>/g, "");
const peopleOf = ({ author, editor }: Entry): Person[] => [author ?? editor ?? []].flat();
const surname = (person: Person): string =>
  withoutTags(person.literal ?? [person["non-dropping-particle"], person.family].filter(Boolean).join(" "));

function yearOf({ issued }: Entry): string {
  const year = typeof issued === "object" ? issued["date-parts"]?.[0]?.[0] : issued;
  return year ? String(year).slice(0, 4) : "n.d.";
}

function authorsOf(entry: Entry): string {
  const names = peopleOf(entry).map(surname);
  if (names.length === 0) return `“${withoutTags(entry.title ?? entry.id)}”`;
  return names.length > 2 || names.includes("others") ? `${names[0]} et al.` : list(names);
}

export interface CitedEntry {
  authors: string;
  /** With a letter, if the same authors have several works of that year. */
  year: string;
  reference: Html;
}

/** By key, in the order of the reference list. */
export function citedEntries(entries: readonly Entry[]): Map<string, CitedEntry> {
  const nameOf = (entry: Entry): string => `${authorsOf(entry).replace("“", "")} ${yearOf(entry)}`.toLowerCase();
  const sorted = entries.toSorted(
    (a, b) => compareText(nameOf(a), nameOf(b)) || compareText(a.title ?? "", b.title ?? ""),
  );
  const cited = [...groupBy(sorted, nameOf).values()].flatMap((same) =>
    same.map((entry, index): [string, CitedEntry] => {
      const year = yearOf(entry) + (same.length > 1 ? String.fromCharCode(97 + (index % 26)) : "");
      return [entry.id, { authors: authorsOf(entry), year, reference: referenceOf(entry, year) }];
    }),
  );
  return new Map(cited);
}

function referenceOf(entry: Entry, year: string): Html {
  const { title, volume, issue, page, publisher, DOI, URL: url } = entry;
  const people = list(peopleOf(entry).map((person) => [person.given, surname(person)].filter(Boolean).join(" ")));
  const journal = entry["container-title"];
  const pages = `${volume ? ` ${volume}` : ""}${issue ? ` (${issue})` : ""}${page ? `: ${page}` : ""}`;
  const address = DOI ? `https://doi.org/${DOI}` : url;
  const start = (people ? [people, year, title] : [title, year])
    .filter(Boolean)
    .map((part) => `${withoutTags(part).replace(/\.$/, "")}. `);
  return html`${start}${journal ? html`<i>${withoutTags(journal)}</i>${pages}. ` : publisher && `${withoutTags(publisher)}. `}${address && /^https?:/.test(address) && html`<a href="${address}">${address}</a>`}`;
}

/** An author's own `references.bib` has the name of ours, so its copy also gets those of our entries that it lacks. */
export function withOurEntries(theirs: string, ours: string): string {
  const keys = theirs.match(/(?<=@\w+\s*\{\s*)[^\s,]+/g) ?? [];
  const lacking = ours
    .split(/^(?=@)/m)
    .filter((entry) => !keys.some((key) => entry.split("\n", 1)[0]?.endsWith(`{${key},`)));
  return `${theirs}\n${lacking.join("")}`;
}
