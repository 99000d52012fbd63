// The user's files, each with the reading options that the flags give it.
import { groupBy, mapEntries } from "../common/collections.ts";
import { usageError } from "../common/errors.ts";
import { BUILT_IN_EXCESS } from "../config/choices.ts";
import { COUNT_COLUMNS, mergeReadings, type ReadOptions } from "../config/read-options.ts";
import type { SourceRole } from "../config/types.ts";
import { readIfPresent } from "../engine/files.ts";
import { savedReading } from "../project/saved-reading.ts";
import type { AnalysisFlags, READING_FLAGS } from "./analysis-flags.ts";
import { type Flags, pair } from "./command.ts";

export interface OwnFile {
  role: SourceRole;
  path: string;
  options: ReadOptions;
}

export const isShare = (recorded: string | undefined): boolean => /^[-\d.,]+%?$/.test(recorded ?? "");

export const isBuiltInExcess = (excess: string | undefined): boolean => BUILT_IN_EXCESS.some((name) => name === excess);

/** The reading that the flags spell out. */
export function readingOfFlags(flags: Flags<typeof READING_FLAGS>): ReadOptions {
  const named = COUNT_COLUMNS.flatMap((role) => (flags[`${role}-column`] ? [[role, flags[`${role}-column`]]] : []));
  const { decimal, encoding, place, counts, missing, sheet, sum } = flags;
  return {
    ...{ decimal, encoding, place, counts, missing, sheet, sum },
    dateOrder: flags["date-order"],
    caseCounts: flags["case-counts"],
    groupBy: flags["group-by"],
    columnsAre: flags["columns-are"],
    columns: named.length > 0 ? Object.fromEntries(named) : undefined,
    where: conditions(flags.where, "where"),
  };
}

export const ifrReading = ({ decimal, encoding, "ifr-unit": unit }: AnalysisFlags): ReadOptions => ({
  decimal,
  encoding,
  unit,
});

export async function ownFiles(flags: AnalysisFlags & { deaths: string }): Promise<OwnFile[]> {
  const { columns = {}, where = {}, sum = [], ...reading } = readingOfFlags(flags);
  const { decimal, encoding, place, sheet, columnsAre, ...counted } = reading;
  const dated = { dateOrder: counted.dateOrder };
  // With a second file, the column of cases is in that one, which need not have the first one's other columns.
  const { cases, ...withoutCases } = columns;
  const ofCases = { place: columns.place, region: columns.region, date: columns.date, cases };
  const orNone = (some: ReadOptions["columns"]): ReadOptions["columns"] =>
    Object.values(some ?? {}).some(Boolean) ? some : undefined;

  const ofDeaths = { ...counted, columns: orNone(flags.confirmed ? withoutCases : columns), sheet, columnsAre };
  const ofConfirmed = {
    ...counted,
    counts: counted.counts === "rows" ? undefined : counted.counts,
    columns: orNone(ofCases),
    where: conditions(flags["cases-where"], "cases-where"),
  };
  const given: [SourceRole, string | undefined, ReadOptions][] = [
    ["deaths", flags.deaths, ofDeaths],
    ["confirmed", flags.confirmed, ofConfirmed],
    ["deathsByAge", flags["deaths-by-age"], { ...dated, missing: counted.missing }],
    ["lifeTable", flags["life-table"], {}],
    ["population", flags.population, { unit: flags["population-unit"] }],
    ["excessDeaths", isBuiltInExcess(flags.excess) ? undefined : flags.excess, dated],
    ["recorded", isShare(flags.recorded) ? undefined : flags.recorded, {}],
    ["surveys", flags.surveys, dated],
    ["calibration", flags.calibrate, dated],
  ];
  const files = given.flatMap(([role, path, options]) =>
    path ? [{ role, path, options: { decimal, encoding, place, ...options } }] : [],
  );
  const open = files.filter(({ role }) => !(flags["cases-where"] && role === "confirmed"));
  for (const [column, values] of Object.entries(where))
    for (const { options } of await filesFor(column, open)) options.where = { ...options.where, [column]: values };
  for (const column of sum)
    for (const { options } of await filesFor(column, files)) options.sum = [...(options.sum ?? []), column];
  refuseOneColumnForBoth(files);
  return files;
}

function conditions(texts: string[] | undefined, flag: string): ReadOptions["where"] {
  const byColumn = groupBy(texts?.map((text) => pair(text, flag, "COL=VALUE")) ?? [], ([column]) => column);
  const values = mapEntries(byColumn, (pairs) => (pairs.length > 1 ? pairs.map(([, value]) => value) : pairs[0][1]));
  return texts && Object.fromEntries(values);
}

const OF_COUNTS: SourceRole[] = ["deaths", "confirmed", "deathsByAge"];

/** A flag that names a column goes to the files of counts that have it; if none has, to the other files that do. */
async function filesFor(column: string, files: OwnFile[]): Promise<OwnFile[]> {
  const { hasColumn } = await import("../inputs/reader/read.ts");
  for (const areCounts of files.length > 1 ? [true, false] : []) {
    const takers: OwnFile[] = [];
    for (const file of files.filter(({ role }) => OF_COUNTS.includes(role) === areCounts)) {
      const bytes = readIfPresent(file.path);
      const options = mergeReadings((await savedReading(file.path))?.reading ?? {}, file.options);
      if (options.columnsAre === column || (bytes && (await hasColumn({ name: file.path, bytes }, options, column))))
        takers.push(file);
    }
    if (takers.length > 0) return takers;
  }
  // The reader of the deaths then says if there is no such column.
  return files.slice(0, 1);
}

function refuseOneColumnForBoth([deaths, cases]: OwnFile[]): void {
  if (!deaths || cases?.role !== "confirmed" || deaths.path !== cases.path) return;
  const isSameColumn =
    deaths.options.columns?.deaths !== undefined && deaths.options.columns.deaths === cases.options.columns?.cases;
  if (isSameColumn && JSON.stringify(deaths.options.where) === JSON.stringify(cases.options.where)) {
    throw usageError(
      "Deaths and cases would be read from the same cells. Choose the rows of the cases with --cases-where.",
    );
  }
}
