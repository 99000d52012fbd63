// No advice is printed before it has been tried on the file.
import { isUserError, reworded, type UserError } from "../../common/errors.ts";
import { printable } from "../../common/escape.ts";
import { list } from "../../common/format.ts";
import type { Message } from "../../common/message.ts";
import { asWord, hintFor, joined, say } from "../../common/message.ts";
import { wordingOf } from "../../common/notice.ts";
import { flagsOf, type InputFile, keysOf, mergeReadings, type ReadOptions } from "../../config/read-options.ts";
import { type Cell, textOf } from "../cells/grid.ts";
import { type Fix, Refusal, type Sheet } from "../cells/sheet.ts";
import { countryOfRegions } from "../places/subdivisions.ts";
import type { Kind, Notes } from "./kind.ts";
import { openAs, type Read, readOpen } from "./read.ts";

/** Each try reads the file again, so a large one gets fewer. */
const TRIES = { most: 16, least: 3, bytes: 200_000_000 };

export interface Attempt<T> {
  /** Why the file cannot be read as it is. */
  refusal?: Refusal;
  /** What was added to the reading, without the stand-ins for what only the user can know. */
  drafted: ReadOptions;
  /** What that takes to be true, as the start of a sentence. */
  lead: string;
  questions: Message[];
  /** How the file is read then, or else what stopped the likeliest reading. */
  outcome: Read<T> | UserError;
}

export type Noted<T> = T & Notes;

const readingOf = (fixes: Fix[]): ReadOptions => fixes.map(({ reading }) => reading).reduce(mergeReadings, {});

/** Reads a file. If it is refused, follows the fixes, and those of each refusal after, until one way reads it. */
export async function attempt<T>(kind: Kind<T>, input: InputFile, options: ReadOptions): Promise<Attempt<T>> {
  const file = openAs(kind, input, options);
  let tries = Math.min(TRIES.most, Math.max(TRIES.least, TRIES.bytes / input.bytes.length));
  let refusal: Refusal | undefined;
  // What the user gave always wins.
  const given = (fixes: Fix[]): ReadOptions => mergeReadings(readingOf(fixes), options);

  async function follow(fixes: Fix[]): Promise<{ fixes: Fix[]; outcome: Attempt<T>["outcome"] }> {
    const outcome = await readOpen(kind, file, given(fixes)).catch((error) => error as UserError);
    if (outcome instanceof Error && !(fixes.length > 0 ? isUserError(outcome) : outcome instanceof Refusal))
      throw outcome;
    let furthest = { fixes, outcome };
    if (!(outcome instanceof Refusal)) return furthest;
    refusal ??= outcome;
    for (const more of outcome.fixes.map((fix) => [...fixes, fix])) {
      if (keysOf(given(more)) === keysOf(given(fixes)) || tries-- < 0) continue;
      const end = await follow(more);
      if (!(end.outcome instanceof Error)) return end;
      if (furthest.fixes === fixes) furthest = end;
    }
    return furthest;
  }

  const { fixes, outcome } = await follow([]);
  const assumed = fixes.flatMap(({ assumes }) => assumes ?? []);
  const lead = assumed.length > 0 ? `If ${assumed.join(", and ")}, this` : "This";
  const questions = fixes.map(({ ask }) => ask).filter((ask) => ask !== undefined);
  return { ...(refusal && { refusal }), outcome, lead, questions, drafted: readingOf(fixes.filter(({ ask }) => !ask)) };
}

/** The reader for the pipeline and the library. With `isLent`, the user has said where the file's regions lie. */
export async function readAs<T>(kind: Kind<T>, file: InputFile, given: ReadOptions, isLent = false): Promise<Noted<T>> {
  const { refusal, outcome, drafted, lead, questions } = await attempt(kind, file, given).catch((error) => {
    // The layers that unpack and parse a file know it only by name.
    if (isUserError(error)) error.notice.file ??= file.name;
    throw error;
  });
  if (!refusal && !(outcome instanceof Error)) {
    const notices = outcome.table.sheet.notes;
    return { ...outcome.result, notes: notices.map(({ message }) => message), notices };
  }
  if (!refusal) throw outcome;

  const refused = (...lines: Message[]): UserError => reworded(refusal, (problem) => joined([problem, ...lines], "\n"));
  const save = say`demoscale read ${asWord(file.name)}${kind.name === "deaths" ? "" : ` --as ${kind.name}`} --save`;
  const keys = Object.keys(drafted) as (keyof ReadOptions)[];
  if (refusal.fixes.length === 0 || (keys.length === 0 && questions.length > 0)) throw refused(...questions);
  if (outcome instanceof Error) {
    const next = keys.length > 0 ? [say`With ${keysOf(drafted)}, it stops later: ${wordingOf(outcome.notice)}`] : [];
    throw refused(...firstRowsOf(refusal.sheet), ...next, say`To correct that, edit what this writes: ${save}`);
  }
  if (!keys.every((key) => kind.flags?.includes(key)))
    throw refused(say`${lead} reads it: ${keysOf(drafted)}. To keep that reading, run: ${save}`, ...questions);

  const lender = kind.isEstimated && !isLent ? await countryOfRegions(outcome.table.groups) : undefined;
  if (lender === null)
    questions.push(say`Its places are no countries: name theirs with ${hintFor("--borrow", '"borrow"')}.`);
  const flags = joined([flagsOf(drafted, `${kind.name}-unit`), lender ? say` --borrow ${asWord(lender)}` : ""]);
  const inConfig = `${keysOf(drafted)} on the source${lender ? `, and borrow: ${JSON.stringify(lender)}` : ""}`;
  const error = refused(say`${lead} reads it: ${hintFor(flags, inConfig)}`, ...questions);
  if (questions.length === 0) error.notice.code = "flags-complete-command";
  throw error;
}

/** The header and the first rows, as they were understood. */
export function firstRowsOf({ header, source: { lines }, firstRows }: Sheet): string[] {
  const short = (cell: Cell): string => printable(textOf(cell)).slice(0, 24);
  const shown = (cells: Cell[]): string => cells.slice(0, 8).map(short).join(" | ") + (cells.length > 8 ? " | …" : "");
  const rows = firstRows.slice(0, 3).map(({ cells, line }) => `  line ${line}: ${shown(cells)}`);
  const title = lines.length > 0 ? `header (line ${list(lines.map(String))})` : "no header";
  return ["The table was understood as:", `  ${title}: ${shown(header)}`, ...rows];
}
