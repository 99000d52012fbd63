import { groupBy, itemAt, unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { list, plural, signed, signedPercent, significant, whole } from "../../common/format.ts";
import { log } from "../../common/maths.ts";
import { sum } from "../../common/statistics.ts";
import { marking } from "../../figures/doubts.ts";
import { isPassing } from "../../tables/names.ts";
import { type Amounts, CAUSES, type Causes } from "./causes.ts";
import type { Changes, Pair } from "./changes.ts";

/** All text is plain. A table's first row is its header. */
export type Block =
  { heading: string } | { text: string } | { items: string[] } | { table: string[][]; textColumns: number };

const count = (value: number | null): string => (value === null ? "none" : whole(value));
const change = ({ old, new: now }: Pair<number>): string => (old && now !== null ? signedPercent(now / old - 1) : "");
const day = (date: string | null): string => (date ? longDate(date) : "none");

const section = (heading: string, blocks: Block[]): Block[] => (blocks.length > 0 ? [{ heading }, ...blocks] : []);

/** The first `most` of `all` as a block, and how many are left. */
function firstOf<T>(all: readonly T[], most: number, block: (shown: T[]) => Block): Block[] {
  if (all.length === 0) return [];
  const rest =
    all.length > most ? [{ text: `There are ${whole(all.length - most)} more. The format json lists them all.` }] : [];
  return [block(all.slice(0, most)), ...rest];
}

/** So many places are enough to show where a change comes from. */
const MOST_PLACES = 5;

/** An interval has changed much if its width on a log scale has changed by this factor. */
const MUCH_WIDER = 1.25;

/** The tables that are named first. */
const RESULTS = ["summary", "groups", "scenarios", "claims"];

/** `most` limits each list. */
export function blocksOf(changes: Changes, most: number): Block[] {
  const { changed, headline, infections, toCheck, sentences } = changes;
  if (!changed) return [{ text: "Nothing changed." }];
  if (infections.old === null)
    return [{ text: `There was no result before. ${headline.new}` }, ...checks(toCheck, most)];
  const others = otherChanges(changes, most);
  return [
    { text: opening(changes) },
    ...causeTable(changes),
    ...(headline.old === headline.new ? [] : [{ text: `The report now says: ${firstSentence(headline.new ?? "")}` }]),
    ...checks(toCheck, most),
    ...section("Places that moved most", placeTable(changes, Math.min(most, MOST_PLACES))),
    ...section(
      "Sentences of the manuscript",
      firstOf(sentences, most, (shown) => ({
        table: [["Before", "Now"], ...shown.map((pair) => [pair.old ?? "", pair.new ?? ""])],
        textColumns: 2,
      })),
    ),
    ...section("What else changed", others.length > 0 ? [{ items: others }] : []),
  ];
}

const firstSentence = (text: string): string => text.replace(/(?<=[\d)a-z]{2}\.) (?=[A-Z]).*/, "");

function checks(toCheck: string[], most: number): Block[] {
  if (toCheck.length === 0) return [{ text: "There is nothing to check before you merge." }];
  return [{ heading: "Check before you merge" }, ...firstOf(toCheck, most, (items) => ({ items }))];
}

function opening({ group, infections, width }: Changes): string {
  const [old, now] = [count(infections.old), count(infections.new)];
  const subject = `The estimate for ${group === "all" ? "all places" : `the group ${group}`}`;
  const verb = (infections.new ?? 0) > (infections.old ?? 0) ? "rose" : "fell";
  const share = change(infections) && ` (${change(infections)})`;
  const moved =
    old === now
      ? `${subject} is still ${now} infections.`
      : `${subject} ${verb} from ${old} to ${now} infections${share}.`;
  const widening = width.old && width.new ? log(width.new) / log(width.old) : 1;
  if (!(widening > MUCH_WIDER || widening < 1 / MUCH_WIDER)) return moved;
  const widths = `the upper bound was ${significant(width.old, 2)} times the lower, and is now ${significant(width.new, 2)} times`;
  return `${moved} Its interval became much ${widening > 1 ? "wider" : "narrower"}: ${widths}.`;
}

function causeTable(changes: Changes): Block[] {
  const { causes, lastDay, revisedPlaces } = changes;
  const labels: Record<keyof Causes, string> = {
    newDays: lastDay.old === lastDay.new ? "New days" : `New days, up to ${day(lastDay.new)}`,
    revisedCounts: revisedPlaces[0] ? `Revised counts, most in ${revisedPlaces[0].place}` : "Revised counts",
    places: "Places added or lost",
    other: "Settings, code and other sources",
  };
  function column(measure: keyof Amounts): string[] {
    const total = Math.round(changes[measure].new ?? 0) - Math.round(changes[measure].old ?? 0);
    const parts = CAUSES.map((cause) => Math.round(causes[cause][measure]));
    // Rounding may leave one over, which goes to the largest part.
    const largest = parts.map(Math.abs).indexOf(Math.max(...parts.map(Math.abs)));
    return [...parts.with(largest, itemAt(parts, largest) + total - sum(parts)), total].map(signed);
  }
  const [deaths, infections] = [column("deaths"), column("infections")];
  if ([...deaths, ...infections].every((text) => text === "0")) return [];
  const names = [...CAUSES.map((cause) => labels[cause]), "In all"];
  const rows = names.map((label, at) => [label, itemAt(deaths, at), itemAt(infections, at)]);
  return [{ table: [["Cause", "Deaths", "Infections"], ...rows], textColumns: 1 }];
}

function placeTable({ places, doubts }: Changes, most: number): Block[] {
  const [shown, marks] = [places.slice(0, most), marking(new Map(Object.entries(doubts)))];
  const rows = shown.map(({ place, deaths, infections }) => [
    marks.name(place),
    ...[deaths.old, deaths.new, infections.old, infections.new].map(count),
    change(infections),
  ]);
  const rest =
    places.length > most ? `There are ${whole(places.length - most)} more, which the format json lists.` : "";
  const text = (rest + marks.note(shown.map(({ place }) => place))).trim();
  const header = ["Place", "Old deaths", "New deaths", "Old infections", "New infections", "Change"];
  return rows.length > 0 ? [{ table: [header, ...rows], textColumns: 1 }, ...(text ? [{ text }] : [])] : [];
}

function otherChanges(changes: Changes, most: number): string[] {
  const { settings, codeChanged, sources, newPlaces, renamings, revisions, figures } = changes;
  const added = newPlaces.filter((place) => !renamings.some(({ newPlace }) => newPlace === place));
  const tables = changes.tables
    .filter((table) => !isPassing(table, changes.tables))
    .sort((a, b) => Number(RESULTS.includes(b)) - Number(RESULTS.includes(a)));
  const [largest] = revisions;
  const sourceVerb = ({ old, new: now }: Pair<number>): string =>
    old === null ? "is new" : now === null ? "is no longer used" : "changed";
  return [
    ...settings.slice(0, 2 * most).map((text) => `The setting ${text}.`),
    codeChanged && "The code changed.",
    ...[...groupBy(sources, ({ bytes }) => sourceVerb(bytes))].map(([verb, own]) => {
      const paths = own.map(({ path }) => path);
      if (paths.length > 1 && verb === "changed") return `The files ${list(paths, most)} changed.`;
      return paths.map((path) => `The file ${path} ${verb}.`).join(" ");
    }),
    added.length > 0 && `${added.length > 1 ? "These places are" : "This place is"} new: ${list(added, most)}.`,
    largest !== undefined &&
      `${plural(revisions.length, "past count")} changed, in ${list(unique(revisions.map(({ place }) => place)), 5)}. The ${largest.measure === "deaths" ? "deaths" : "cases"} of ${largest.place} on ${day(largest.date)} went from ${count(largest.old)} to ${count(largest.new)}.`,
    ...changes.notices
      .filter(({ code }) => code === "quotes-flagged")
      .map(({ message }) => `A new warning: ${message}`),
    figures.length > 0 && `${plural(figures.length, "figure")} changed.`,
    tables.length > 0 && `${plural(tables.length, "table")} changed: ${list(tables, RESULTS.length)}.`,
  ].filter((item) => item !== false);
}
