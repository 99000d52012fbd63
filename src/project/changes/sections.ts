// The summary of changes, for a co-author who decides from it whether to merge.
import { FLAGS } from "../../analysis/flags.ts";
import { entryOf, groupBy, unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { list, plural, signedPercent, whole } from "../../common/format.ts";
import { spelled } from "../../common/message.ts";
import { wordingOf } from "../../common/notice.ts";
import type { Changes, Pair } from "./compare.ts";

/** All text is plain. A table's first row is its header. */
export type Block =
  { heading: string } | { text: string } | { items: string[] } | { table: string[][]; textColumns: number };

const count = (value: number | null): string => (value === null ? "none" : whole(value));
const fromTo = (pair: Pair<number>): string => `from ${count(pair.old)} to ${count(pair.new)}`;
const change = ({ old, new: now }: Pair<number>): string => (old && now !== null ? signedPercent(now / old - 1) : "");
const hasFallen = ({ old, new: now }: Pair<number>): boolean => old !== null && now !== null && now < old;
const day = (date: string | null): string => (date ? longDate(date) : "none");

const section = (heading: string, blocks: Block[]): Block[] => (blocks.length > 0 ? [{ heading }, ...blocks] : []);

/** The first `most` of `all` as a block, and how many are left. */
function firstOf<T>(all: readonly T[], most: number, block: (shown: T[]) => Block): Block[] {
  if (all.length === 0) return [];
  const rest =
    all.length > most ? [{ text: `There are ${whole(all.length - most)} more. The format json lists them all.` }] : [];
  return [block(all.slice(0, most)), ...rest];
}

/** `most` limits each list. */
export function blocksOf(changes: Changes, most: number): Block[] {
  const { changed, headline, deaths, infections, lastDay, places, sentences, figures, tables } = changes;
  if (!changed) return [{ text: "Nothing changed." }];
  const suspicious = suspiciousBlocks(changes, most);
  return [
    headline.old === headline.new
      ? { text: `The headline is the same: ${headline.new}` }
      : { items: [`Before: ${headline.old ?? "there was no result."}`, `Now: ${headline.new}`] },
    {
      table: [
        [changes.group === "all" ? "All places" : `Group ${changes.group}`, "Old", "New", "Change"],
        ["Last day", day(lastDay.old), day(lastDay.new), ""],
        ["Deaths", count(deaths.old), count(deaths.new), change(deaths)],
        ["Infections", count(infections.old), count(infections.new), change(infections)],
      ],
      textColumns: 1,
    },
    ...section("Check before you merge", suspicious.length > 0 ? suspicious : [{ text: "Nothing looks suspicious." }]),
    ...section(
      "Sources",
      firstOf(sourceLines(changes, most), most + 1, (items) => ({ items })),
    ),
    ...section(
      "Places that moved most",
      firstOf(places, most, (shown) => ({
        table: [
          ["Place", "Old deaths", "New deaths", "Old infections", "New infections", "Change"],
          ...shown.map((row) => [
            row.place,
            ...[row.deaths.old, row.deaths.new, row.infections.old, row.infections.new].map(count),
            change(row.infections),
          ]),
        ],
        textColumns: 1,
      })),
    ),
    ...section(
      "Sentences of the manuscript",
      firstOf(sentences, most, (shown) => ({
        table: [["Before", "Now"], ...shown.map((pair) => [pair.old ?? "", pair.new ?? ""])],
        textColumns: 2,
      })),
    ),
    ...section("Figures and tables", [
      {
        text:
          figures.length > 0
            ? `${plural(figures.length, "figure")} changed: ${list(figures, most)}.`
            : "No figure changed.",
      },
      {
        text:
          tables.length > 0
            ? `${plural(tables.length, "table")} changed: ${list(tables, Math.min(most, 8))}.`
            : "No table changed.",
      },
    ]),
  ];
}

function suspiciousBlocks(
  { vanishedPlaces, sources, revisions, newFlags, notices, places, lastDay }: Changes,
  most: number,
): Block[] {
  const fallen = places.filter(({ deaths }) => hasFallen(deaths)).map(({ place }) => place);
  const revised = unique(revisions.map(({ place }) => place));
  const items = [
    vanishedPlaces.length > 0 && `${plural(vanishedPlaces.length, "place")} vanished: ${list(vanishedPlaces, most)}.`,
    ...sources.map(({ path, bytes }) => hasFallen(bytes) && `The file ${path} shrank ${fromTo(bytes)} bytes.`),
    (lastDay.new ?? "") < (lastDay.old ?? "") && `The data now end earlier, on ${day(lastDay.new)}.`,
    fallen.length > 0 && `The total of deaths fell in ${list(fallen, most)}.`,
    // The warnings of flags name only some places, so the new flags are listed instead.
    ...notices
      .filter(({ code }) => !entryOf(FLAGS, code) && code !== "other-flags")
      .map((notice) => spelled(wordingOf(notice), "config")),
    ...[...groupBy(newFlags, ({ flag }) => flag)].map(
      ([flag, rows]) =>
        `New flag ${flag} (${entryOf(FLAGS, flag)?.meaning ?? rows[0].detail}): ${list(
          rows.map(({ place }) => place),
          most,
        )}.`,
    ),
    revised.length > 0 && `Past counts were revised, ${whole(revisions.length)} in all, in ${list(revised, most)}.`,
  ].filter((item) => item !== false);

  // One place with a hundred revised days must not hide the others, so each place's largest revision comes first.
  const largest = [...groupBy(revisions, ({ place }) => place).values()].map(([first]) => first);
  return [
    ...(items.length > 0 ? [{ items }] : []),
    ...firstOf(unique([...largest, ...revisions]), most, (shown) => ({
      table: [
        ["Place", "Day", "Cumulative count", "Old", "New"],
        ...shown.map((row) => [
          row.place,
          row.date,
          row.measure === "deaths" ? "deaths" : "cases",
          count(row.old),
          count(row.new),
        ]),
      ],
      textColumns: 3,
    })),
  ];
}

function sourceLines({ sources, newPlaces }: Changes, most: number): string[] {
  if (sources.length === 0) return ["No source changed, so the config, the code or the manuscript did."];
  return [
    ...sources.map(({ name, path, bytes, counts }) => {
      if (bytes.old === null || bytes.new === null)
        return `The source ${name} (${path}) ${bytes.new === null ? "changed or is no longer used" : "is new"}.`;
      const counted = counts ? `, and ${fromTo(counts)} counts by place and day` : "";
      return `The source ${name} (${path}) went ${fromTo(bytes)} bytes${counted}.`;
    }),
    ...(newPlaces.length > 0 ? [`New places: ${list(newPlaces, most)}.`] : []),
  ];
}
