// The reader's questions as the text of an error, with the flag or the key that gives each answer.

import { reworded, type UserError } from "../../common/errors.ts";
import { printable } from "../../common/escape.ts";
import { list, whole } from "../../common/format.ts";
import { asWord, hintFor, joined, type Message, say } from "../../common/message.ts";
import { flagsOf, hasFlags, keysOf, type ReadOptions, SAVED_READING, savedKeys } from "../../config/read-options.ts";
import { type Cell, textOf } from "../cells/grid.ts";
import type { Refusal, Sheet } from "../cells/sheet.ts";
import type { Kind } from "./kind.ts";

const MOST_ANSWERS = 12;

/** With `isRead`, the command that prints it is `read`, whose flags serve every kind of file. */
export function withQuestions(refusal: Refusal, kind: Kind, isRead = false): UserError {
  const { sheet, questions } = refusal;
  if (questions.length === 0) return refusal;
  const readings = questions.flatMap(({ answers }) => answers.map(({ reading }) => reading));
  const isDirect = readings
    .flatMap(Object.keys)
    .every((key) => key === "decimal" || kind.flags?.some((own) => own === key));

  function settingOf(reading: ReadOptions): Message {
    const flags = flagsOf(reading, isDirect && !isRead ? `${kind.name}-unit` : "unit");
    return hintFor(hasFlags(reading) ? flags : savedKeys(reading), keysOf(reading));
  }
  const lines = questions.flatMap(({ text, answers }): Message[] => {
    if (answers.length === 0) return [];
    const rows = answers.map(({ reading, means }): Row => [settingOf(reading), means]);
    // The last columns are often the latest years.
    const more = rows.length - MOST_ANSWERS;
    if (more > 1) rows.splice(MOST_ANSWERS - 3, more, ["…", `and ${whole(more)} more`]);
    return [text, [{ rows }]];
  });
  // If no column could have a role, the header may not be where it was taken to be.
  if (refusal.lacking && !isRead && (sheet.headerLine !== 1 || questions.some(({ answers }) => answers.length === 0)))
    lines.push(...firstRowsOf(sheet));

  const command = say`demoscale read ${asWord(sheet.name)}${kind.name === "deaths" ? "" : ` --as ${kind.name}`}`;
  if (!isDirect && !isRead && readings.some(hasFlags))
    lines.push(say`To give flags for this file, add them to: ${command} --save`);
  if (!readings.every(hasFlags))
    lines.push(`A key in quotes goes into ${sheet.name}${SAVED_READING}, between { and }.`);
  if (!isRead) lines.push(say`In a terminal, this asks you and saves your answers: ${command}`);
  return reworded(refusal, (problem) => joined([problem, ...lines], "\n"));
}

type Row = [Message, string];

/** The header and the first rows, as they were understood. */
export function firstRowsOf({ header, source: { lines }, firstRows }: Sheet): string[] {
  const rows = firstRows.slice(0, 3).map(({ cells, line }) => `  line ${line}: ${rowText(cells)}`);
  const title = lines.length > 0 ? `header (line ${list(lines.map(String))})` : "no header";
  return ["The table was understood as:", `  ${title}: ${rowText(header)}`, ...rows];
}

export function rowText(cells: readonly Cell[]): string {
  const shown = cells.slice(0, 8).map((cell) => printable(textOf(cell)).slice(0, 24));
  return [...shown, ...(cells.length > 8 ? ["…"] : [])].join(" | ");
}
