import { compareText, entryOf, groupBy, mustExist, unique } from "../../common/collections.ts";
import { aligned } from "../../common/columns.ts";
import type { Value } from "../../common/csv.ts";
import { usageError } from "../../common/errors.ts";
import { plural, shortHash } from "../../common/format.ts";
import { warningOf } from "../../common/notice.ts";
import { unknownName } from "../../common/suggest.ts";
import { pathOfStage } from "../../config/stage-names.ts";
import { type Columns, columnsFrom, indicesWhere, type TableSpec } from "../../engine/table.ts";
import { placeFinder } from "../../inputs/places/countries.ts";
import { openProject, type Project } from "../../project/project.ts";
import { type Built, builtAnalysis, findVersion } from "../../project/results.ts";
import { isPassing } from "../../tables/names.ts";
import { ANALYSIS, defineCommand, pair, TABLE_FORMAT, wholeFlag } from "../command.ts";
import { print } from "../output.ts";
import { legend, printTable, type TableFormat } from "../print-table.ts";

export default defineCommand({
  summary: "Print a table; without a name, list the tables",
  arguments: ["[TABLE[@VERSION]]"],
  options: {
    ...ANALYSIS,
    all: { help: "List the tables that only carry data between the parts of a step, too" },
    where: { value: "COL=VALUE", multiple: true, help: "Keep matching rows; values for one column are alternatives" },
    columns: { value: "A,B", help: "Keep these columns" },
    limit: { value: "N", help: "Keep the first N rows" },
    describe: { help: "Print each column's type, unit and meaning, and no rows" },
    ...TABLE_FORMAT,
  },

  async run([argument], flags, tool) {
    const { analysis, all = false, where = [], columns: wanted, limit, describe, format = "table" } = flags;
    const most = wholeFlag(limit, "limit");
    const project = await openProject(tool, "read");
    const built = builtAnalysis(project, analysis);
    if (argument === undefined) return listTables(project, built, format, all);
    if (all) throw usageError("--all is for the list of tables. Leave out the table's name, or --all.");

    const [name, version] = argument.split("@") as [string, string?];
    const stored = await findVersion(project, built, name, version);
    const { spec, columns } = await stored.load();
    const kept = wanted?.split(",").map((column) => columnNamed(spec, column.trim())) ?? Object.keys(columns);
    const pick = <T>(from: Record<string, T>): Record<string, T> =>
      Object.fromEntries(kept.map((column) => [column, mustExist(from[column], column)]));
    const meanings = legend({ ...spec, columns: pick(spec.columns) });
    if (describe) return void printTable(meanings, format);

    const matching = indicesWhere(columns, filterOf(where, spec, columns));
    const shown = matching.slice(0, most);
    if (matching.length === 0 && where.length > 0)
      tool.notify(warningOf("no-rows", `No row of ${name} matches ${where.join(" and ")}.`));
    if (format !== "table") return void printTable(pick(columns), format, shown);
    print(`${name} (${built.analysis}, ${shortHash(stored.hash)}): ${spec.description}\n`);
    printTable(pick(columns), format, shown);
    print(`\n${shown.length} of ${plural(stored.rows, "row")}\n`);
    printTable(meanings);
  },
});

async function listTables({ store }: Project, { state }: Built, format: TableFormat, all: boolean): Promise<undefined> {
  const listed = [];
  for (const [stage, { tables, label, unused = [] }] of Object.entries(state.stages)) {
    const [step = stage] = pathOfStage(stage, label).split("/");
    for (const [table, stored] of Object.entries(tables)) {
      if (unused.includes(table)) continue;
      const description = await store.readTable(table, stored).then(
        ({ spec }) => spec.description,
        () => "(damaged or missing)",
      );
      const version = entryOf(state.versions, table)?.length ?? 1;
      listed.push({ table, stage, step, version, rows: stored.rows, hash: shortHash(stored.hash), description });
    }
  }
  if (format !== "table")
    return void printTable(columnsFrom(listed, ["table", "stage", "version", "rows", "hash", "description"]), format);

  const names = listed.map(({ table }) => table);
  const shown = listed.filter(({ table }) => all || !isPassing(table, names));
  const steps = [...groupBy(shown, ({ step }) => step)].sort(([a], [b]) => compareText(a, b));
  const cells = steps.flatMap(([step, own]) => [
    [step],
    ...own.map(({ table, rows, description }) => [`  ${table}`, plural(rows, "row"), description]),
  ]);
  print(aligned(cells, [false, true]));
  const hidden = listed.length - shown.length;
  if (hidden > 0)
    print(["", `${plural(hidden, "more table")} only carry data between the parts of a step. --all lists them too.`]);
}

function columnNamed(spec: TableSpec, column: string): string {
  if (!entryOf(spec.columns, column)) throw unknownName(`column of ${spec.name}`, column, Object.keys(spec.columns));
  return column;
}

function filterOf(where: string[], spec: TableSpec, columns: Columns): Record<string, Value[]> {
  const typedValue = (column: string, text: string): Value => {
    const { type } = mustExist(spec.columns[column], column);
    if (text === "") return null;
    if (column === "place") return placeFinder(unique(Array.from(columns.place ?? [], String)))(text) ?? text;
    if (type === "string" || type === "date") return text;
    const value = type === "boolean" ? entryOf({ true: true, false: false }, text) : Number(text);
    if (value === undefined || Number.isNaN(value))
      throw usageError(`--where ${column}=${text}: the column contains values of type ${type}.`);
    return value;
  };
  const conditions = groupBy(
    where.map((text) => pair(text, "where", "COL=VALUE")),
    ([column]) => columnNamed(spec, column),
  );
  return Object.fromEntries(
    [...conditions].map(([column, pairs]) => [column, pairs.map(([, text]) => typedValue(column, text))]),
  );
}
