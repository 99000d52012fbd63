// The one reader. Every input goes through its steps: cells, the table, roles, reshaping, and the search for totals.
import { isUserError, UserError } from "../../common/errors.ts";
import { type InputFile, mergeReadings, type ReadOptions, refuseUnknownChoices } from "../../config/read-options.ts";
import { type Grid, type GridRow, type Header, headerKey } from "../cells/grid.ts";
import { headerAround, headerByShape, headerOf, sharesDates, sharesLabels } from "../cells/header.ts";
import { type OpenFile, openFile } from "../cells/open.ts";
import { Refusal, Sheet } from "../cells/sheet.ts";
import { measureNamed } from "../cells/words.ts";
import { sumOver } from "./add-up.ts";
import { makeCumulative } from "./counting.ts";
import { describeReading } from "./describe.ts";
import { gather } from "./gather.ts";
import { askForRoles, roleName, sampleOf, sureRoles } from "./guess.ts";
import { settleKeys } from "./keys.ts";
import type { Kind, Notes, TidyTable } from "./kind.ts";
import { outlineOf, rolesOf, withColumnsTurned } from "./roles.ts";
import { withQuestions } from "./wording.ts";

export type Read<T> = { table: TidyTable; result: T };

const columnsOf = ({ keys, values }: Kind): string => `"${[...keys, values[0]].join()}"`;

/** A sheet named for cases comes last for deaths, and the reverse. */
export const openAs = (kind: Kind, file: InputFile, options: ReadOptions): OpenFile =>
  openFile(file, options, (sheet) => Boolean(kind.isEstimated) && (measureNamed(sheet) ?? kind.name) !== kind.name);

/** Reads the first table of this kind. Where it does not know how, it throws a `Refusal` with questions. */
export async function readOpen<T>(kind: Kind<T>, file: OpenFile, options: ReadOptions): Promise<Read<T>> {
  refuseUnknownChoices(options);
  let first: TidyTable | undefined;
  let widest: Sheet | undefined;
  for await (const grid of file) {
    const header = headerIn(kind, options, grid);
    const sheet = new Sheet(file.name, { ...options }, grid, header, file.notes);
    if (outlineOf(kind, options, header).lacking.length > 0) {
      if (sheet.width > (widest?.width ?? 0)) widest = sheet;
      continue;
    }
    const table = tidy(kind, sheet);
    const result = kind.finish(table, grid.delimiter !== null);
    if (result !== undefined) return { table, result };
    first ??= table;
  }
  const table = first ?? (widest && tidyByContent(kind, widest));
  if (!table) throw new UserError(`${file.name} is empty. It needs the columns ${columnsOf(kind)}.`);
  return { table, result: kind.finish(table, true) as T };
}

export type Noted<T> = T & Notes;

/** The reader for the pipeline and the library. Its questions are part of its errors. */
export async function readAs<T>(kind: Kind<T>, file: InputFile, options: ReadOptions): Promise<Noted<T>> {
  const { table, result } = await readOpen(kind, openAs(kind, file, options), options).catch((error) => {
    // The layers that unpack and parse a file know it only by name.
    if (isUserError(error)) error.notice.file ??= file.name;
    throw error instanceof Refusal ? withQuestions(error, kind) : error;
  });
  const notices = table.sheet.notes;
  return { ...result, notes: notices.map(({ message }) => message), notices };
}

/** The lines that the reading gives; or else the first row whose names show that it is the header; or else the table's shape. */
function headerIn(kind: Kind, options: ReadOptions, { head }: Grid): Header {
  const given = options.headerRows && head.filter(({ line }) => options.headerRows?.includes(line));
  if (given) return headerOf(given, given.length > 0 ? 0 : head[0]?.cells.length);
  const index = head.findIndex((row, at) => {
    const { lacking, columnsAre } = outlineOf(kind, options, headerOf([row]));
    return lacking.length === 0 && !(columnsAre === "date" && sharesDates(head, at)) && !sharesLabels(head, at);
  });
  const named = Object.values(options.columns ?? {}).map(headerKey);
  const hasNamed = ({ cells }: GridRow): boolean => named.every((key) => cells.map(headerKey).includes(key));
  const [shaped, naming] = [headerByShape(head), named.length > 0 ? head.find(hasNamed) : undefined];
  if (index >= 0) return headerAround(head, index);
  return naming && !shaped.lines.includes(naming.line) ? headerAround(head, head.indexOf(naming)) : shaped;
}

/** Where the names do not show the roles, what the columns hold may. */
function tidyByContent(kind: Kind, sheet: Sheet): TidyTable {
  const outline = outlineOf(kind, sheet.options, sheet.source);
  const roles = rolesOf(sheet, kind, outline);
  const sample = sampleOf(roles);
  const sure = sureRoles(roles, outline.lacking, sample);
  const drafted = sheet.with(mergeReadings(sure, sheet.options));
  const { lacking } = outlineOf(kind, drafted.options, sheet.source);
  if (lacking.length > 0) {
    const problem = `no column is known as the ${lacking.map(roleName).join(", nor the ")}. The usual ones are ${columnsOf(kind)}.`;
    const questions = askForRoles(roles, lacking, sample, sure);
    throw Object.assign(sheet.refusal(sheet.source.lines[0] ?? 1, -1, problem, ...questions), { lacking });
  }
  const table = tidy(kind, drafted);
  if (!kind.isEstimated) table.sheet.note("columns-guessed", `it was read with ${describeReading(table)}.`);
  return table;
}

function tidy(kind: Kind, given: Sheet): TidyTable {
  const outline = outlineOf(kind, given.options, given.source);
  const sheet = withColumnsTurned(given, kind, outline);
  const roles = rolesOf(sheet, kind, outline);
  if (sheet.grid.note && outline.layout.name !== "un") sheet.notes.push(sheet.grid.note);
  settleKeys(roles);
  const gathered = gather(roles);
  const counted = kind.accumulates ? makeCumulative(roles, gathered.groups) : [];
  const table: TidyTable = { ...roles, ...gathered, counted, leftOut: [] };
  for (const column of sheet.findAll(sheet.options.sum)) table.groups = sumOver(table, column);
  return table;
}

/** Whether any of a file's first rows holds this header. */
export async function hasColumn(file: InputFile, options: ReadOptions, header: string): Promise<boolean> {
  for await (const { head } of openFile(file, options))
    if (head.some(({ cells }) => cells.map(headerKey).includes(headerKey(header)))) return true;
  return false;
}
