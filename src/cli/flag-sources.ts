// The user's files, each with the reading options that the flags give it.
import { groupBy, mapEntries } from "../common/collections.ts";
import { BUILT_IN_EXCESS } from "../config/choices.ts";
import { COUNT_COLUMNS, type ReadOptions } from "../config/read-options.ts";
import type { SourceRole } from "../config/types.ts";
import { readIfPresent } from "../engine/files.ts";
import type { AnalysisFlags } from "./analysis-flags.ts";
import { pair, usageError } from "./command.ts";

export interface OwnFile {
  role: SourceRole;
  path: string;
  options: ReadOptions;
}

export const isShare = (recorded: string | undefined): boolean => /^[-\d.,]+%?$/.test(recorded ?? "");

export const isBuiltInExcess = (excess: string | undefined): boolean => BUILT_IN_EXCESS.some((name) => name === excess);

export async function ownFiles(flags: AnalysisFlags & { deaths: string }): Promise<OwnFile[]> {
  const { decimal, encoding, place, counts, missing } = flags;
  const dated = { dateOrder: flags["date-order"] };
  const counted = { ...dated, counts, caseCounts: flags["case-counts"], missing, groupBy: flags["group-by"] };

  const named = COUNT_COLUMNS.flatMap((role) => (flags[`${role}-column`] ? [[role, flags[`${role}-column`]]] : []));
  const columns: NonNullable<ReadOptions["columns"]> = Object.fromEntries(named);
  // With a second file, the column of cases is in that one, which need not have the first one's other columns.
  const { cases, ...withoutCases } = columns;
  const ofCases = { place: columns.place, region: columns.region, date: columns.date, cases };
  const orNone = (some: ReadOptions["columns"]): ReadOptions["columns"] =>
    Object.values(some ?? {}).some(Boolean) ? some : undefined;

  const given: [SourceRole, string | undefined, ReadOptions][] = [
    [
      "deaths",
      flags.deaths,
      { ...counted, columns: orNone(flags.confirmed ? withoutCases : columns), sheet: flags.sheet },
    ],
    [
      "confirmed",
      flags.confirmed,
      { ...counted, columns: orNone(ofCases), where: conditions(flags["cases-where"], "cases-where") },
    ],
    ["deathsByAge", flags["deaths-by-age"], dated],
    ["lifeTable", flags["life-table"], {}],
    ["population", flags.population, { unit: flags["population-unit"] }],
    ["excessDeaths", isBuiltInExcess(flags.excess) ? undefined : flags.excess, dated],
    ["recorded", isShare(flags.recorded) ? undefined : flags.recorded, {}],
    ["surveys", flags.surveys, dated],
  ];
  const files = given.flatMap(([role, path, options]) =>
    path ? [{ role, path, options: { decimal, encoding, place, ...options } }] : [],
  );
  await shareConditions(files, conditions(flags.where, "where") ?? {}, flags["cases-where"] !== undefined);
  refuseOneColumnForBoth(files);
  return files;
}

function conditions(texts: string[] | undefined, flag: string): ReadOptions["where"] {
  const byColumn = groupBy(texts?.map((text) => pair(text, flag, "COL=VALUE")) ?? [], ([column]) => column);
  const values = mapEntries(byColumn, (pairs) =>
    pairs.length === 1 ? (pairs[0]?.[1] ?? "") : pairs.map(([, value]) => value),
  );
  return texts && Object.fromEntries(values);
}

const OF_COUNTS: SourceRole[] = ["deaths", "confirmed", "deathsByAge"];

/** A condition goes to the files of counts that have its column; if none has, to the other files that do. */
async function shareConditions(
  files: OwnFile[],
  where: NonNullable<ReadOptions["where"]>,
  casesHaveOwn: boolean,
): Promise<void> {
  const open = files.filter(({ role }) => !(casesHaveOwn && role === "confirmed"));
  for (const [column, values] of Object.entries(where)) {
    let takers =
      open.length === 1
        ? open
        : await thoseWith(
            column,
            open.filter(({ role }) => OF_COUNTS.includes(role)),
          );
    if (takers.length === 0)
      takers = await thoseWith(
        column,
        open.filter(({ role }) => !OF_COUNTS.includes(role)),
      );
    // The reader of the deaths then says that there is no such column.
    for (const { options } of takers.length > 0 ? takers : files.slice(0, 1))
      options.where = { ...options.where, [column]: values };
  }
}

async function thoseWith(column: string, files: OwnFile[]): Promise<OwnFile[]> {
  const { hasColumn } = await import("../inputs/cells/open-sheet.ts");
  const found: OwnFile[] = [];
  for (const file of files) {
    const bytes = readIfPresent(file.path);
    if (bytes && (await hasColumn({ name: file.path, bytes }, file.options, column))) found.push(file);
  }
  return found;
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
