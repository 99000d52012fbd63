// references.bib: the paper, this software, and every source that the analysis used.

import { indexBy, lastOf } from "../common/collections.ts";
import { escapeLatex } from "../common/escape.ts";
import { RELEASE_YEAR, VERSION } from "../common/version.ts";
import { ifrRole } from "../config/params.ts";
import type { ReportData } from "./data.ts";

/** The kind of entry, and its fields. */
type Entry = { type: "article" | "misc" } & Record<string, string | null | undefined>;

const PAPER: Entry = {
  type: "article",
  author: "Bohk-Ewald, Christina and Dudel, Christian and Myrskylä, Mikko",
  title: "A demographic scaling model for estimating the total number of {COVID-19} infections",
  journal: "International Journal of Epidemiology",
  year: "2020",
  volume: "49",
  number: "6",
  pages: "1963--1971",
  doi: "10.1093/ije/dyaa198",
};

const PREPRINT: Entry = {
  type: "misc",
  author: PAPER.author,
  title: PAPER.title,
  howpublished: "medRxiv, version 3",
  year: "2020",
  doi: "10.1101/2020.04.23.20077719",
  note: "Preprint of 26 May 2020, with data up to 13 May 2020",
};

const SOFTWARE: Entry = {
  type: "misc",
  author: "{The demoscale authors}",
  title: "{demoscale}: a reproducible pipeline for the demographic scaling model",
  note: `Software, version ${VERSION}`,
  version: VERSION,
  year: String(RELEASE_YEAR),
};

/** The sets that are printed in the package, and so are no source. */
const PRINTED_SETS: Record<string, Entry> = {
  verity: {
    type: "article",
    author: "Verity, Robert and Okell, Lucy C. and Dorigatti, Ilaria and others",
    title: "Estimates of the severity of coronavirus disease 2019: a model-based analysis",
    journal: "The Lancet Infectious Diseases",
    year: "2020",
    volume: "20",
    number: "6",
    pages: "669--677",
    doi: "10.1016/S1473-3099(20)30243-7",
  },
  salje: {
    type: "article",
    author: "Salje, Henrik and Tran Kiem, Cécile and Lefrancq, Noémie and others",
    title: "Estimating the burden of {SARS-CoV-2} in {France}",
    journal: "Science",
    year: "2020",
    volume: "369",
    number: "6500",
    pages: "208--211",
    doi: "10.1126/science.abc3517",
    note: "The values as first published, before the erratum doi:10.1126/science.abd4246",
  },
};

/** BibTeX counts braces even behind a backslash. */
const escaped = (text: string): string =>
  escapeLatex(text).replaceAll("\\{", "\\textbraceleft{}").replaceAll("\\}", "\\textbraceright{}");

function entryOf(source: ReportData["sources"][number], lastDay: string): Entry {
  const { role, path, url, credit, licence, sha256, year } = source;
  const yearOfCounts = ["deaths", "confirmed"].includes(role) ? lastDay.slice(0, 4) : null;
  const terms = licence ? ` Terms: ${licence.replace(/\.$/, "")}.` : "";
  return {
    type: "misc",
    author: credit && `{${escaped(credit)}}`,
    title: `{${escaped(lastOf(path.split("/")))}}`,
    year: year?.toString() ?? yearOfCounts,
    url: url?.replace(/[{}\\]/g, encodeURIComponent),
    note: escaped(`Data file.${terms} SHA-256 ${sha256}`),
  };
}

/** A source's key is its name in the config. */
export function referencesAsBibtex({
  sources,
  sets,
  summary,
}: Pick<ReportData, "sources" | "summary"> & { sets: readonly { name: string }[] }): string {
  const entries = new Map([
    ["bohk-ewald-2020", PAPER],
    ["bohk-ewald-2020-preprint", PREPRINT],
    ["demoscale", SOFTWARE],
  ]);
  for (const [set, entry] of Object.entries(PRINTED_SETS)) {
    const isUsed = sets.some(({ name }) => name.split("@")[0] === set);
    if (isUsed && !sources.some(({ role }) => role === ifrRole(set))) entries.set(`${set}-2020`, entry);
  }
  const lastDay = lastOf(summary.map(({ date }) => date).sort());
  for (const source of indexBy(sources, ({ name }) => name).values())
    entries.set(entries.has(source.name) ? `${source.name}-data` : source.name, entryOf(source, lastDay));

  const texts = [...entries].map(([key, { type, ...fields }]) => {
    const lines = Object.entries(fields).flatMap(([field, value]) => (value ? [`  ${field} = {${value}},`] : []));
    return [`@${type}{${key},`, ...lines, "}"].join("\n");
  });
  return `${texts.join("\n\n")}\n`;
}
