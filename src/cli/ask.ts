// Puts the reader's questions in a terminal, shows what the answers give, and saves them.
import * as prompts from "@clack/prompts";
import { itemAt, unique } from "../common/collections.ts";
import { failureOf, isUserError, UserError } from "../common/errors.ts";
import { printable } from "../common/escape.ts";
import { spelled } from "../common/message.ts";
import { wordingOf } from "../common/notice.ts";
import { type InputFile, mergeReadings, type ReadOptions, SAVED_READING } from "../config/read-options.ts";
import { examplesOf, type Question, TYPED_PLACE } from "../inputs/cells/question.ts";
import { Refusal, type Sheet } from "../inputs/cells/sheet.ts";
import { isCountryHeader } from "../inputs/cells/words.ts";
import { isRegion } from "../inputs/kinds/regions.ts";
import { findCountry, isAggregate, placeName } from "../inputs/places/countries.ts";
import { unusedLabels } from "../inputs/reader/keys.ts";
import type { Kind, TidyTable } from "../inputs/reader/kind.ts";
import { openAs, readOpen } from "../inputs/reader/read.ts";
import { rowText } from "../inputs/reader/wording.ts";
import { noticeText, tell } from "./output.ts";
import { showTable } from "./print-reading.ts";

const ON_STDERR = { output: process.stderr };

function answerOf<T>(answer: T): Exclude<T, symbol> {
  if (prompts.isCancel(answer)) throw new UserError("Nothing was saved.", "cancelled");
  return answer as Exclude<T, symbol>;
}

type Choice<T> = [label: string, value: T];

export async function choose<T>(message: string, choices: Choice<T>[]): Promise<T> {
  const options = choices.map(([label], value) => ({ label: printable(label), value }));
  return itemAt(choices, answerOf(await prompts.select({ message: printable(message), options, ...ON_STDERR })))[1];
}

async function typed(message: string, problemOf: (text: string) => string | undefined): Promise<string> {
  const validate = (text = ""): string | undefined => (text.trim() ? problemOf(text.trim()) : "Type a name.");
  return answerOf(await prompts.text({ message, validate, ...ON_STDERR })).trim();
}

/** A choice as the user would name it: a column, a label in one, or a setting. */
function labelOf({ columns = {}, where = {}, sum, ...others }: ReadOptions): string {
  const kept = Object.entries(where).map(([header, labels]) => `${header} = ${[labels].flat().join(", ")}`);
  const settings = [others.dateOrder ?? others.decimal ?? []].flat();
  return [...Object.values(columns), ...kept, ...(sum ?? []), ...settings].join(", ");
}

async function put({ text, answers }: Question, sheet?: Sheet): Promise<ReadOptions> {
  const width = Math.min(32, Math.max(0, ...answers.map(({ reading }) => labelOf(reading).length)));
  const choices = answers.map(
    ({ reading, means }): Choice<ReadOptions | undefined> => [
      labelOf(reading) ? `${labelOf(reading).padEnd(width)}   ${means}` : means,
      reading,
    ],
  );
  const other = sheet ? "none of these: the header is on another line" : "none of these";
  const reading = await choose(text, [...choices, [other, undefined]]);
  if (reading?.place === TYPED_PLACE) return { place: await typed("Which place is that?", () => undefined) };
  if (reading) return reading;
  if (!sheet) throw new UserError("Nothing was saved. Correct the file, and try again.", "cancelled");
  const lines = sheet.grid.head.map(
    ({ line, cells }): Choice<ReadOptions> => [`line ${line}: ${rowText(cells)}`, { headerRows: [line] }],
  );
  return choose("Which line is the header?", [...lines, ["none: the file has no header", { headerRows: [] }]]);
}

async function askForRows(keys: [header: string, labels: string[]][]): Promise<ReadOptions> {
  const columns = keys.map((key): Choice<typeof key> => [`${key[0]}   ${examplesOf(key[1])}`, key]);
  const [header, labels] = await choose("Which column tells them apart?", columns);
  const rows = labels.map((label): Choice<string> => [label, label]);
  return { where: { [header]: await choose("Which rows should be used?", rows) } };
}

/** Regions take their life table from their country, which few files name. */
async function askForCountry({ sheet, levels, groups }: TidyTable): Promise<ReadOptions | undefined> {
  const names = unique(groups.map(({ place, regions }) => place || (regions.at(-1) ?? ""))).filter(
    (name) => !isAggregate(name),
  );
  const header = sheet.nameOf(levels.place);
  const areKnown = names.filter((name) => !isRegion(name)).length > names.length / 2;
  if (areKnown || sheet.options.place || isCountryHeader(header)) return undefined;
  const unknown = (name: string): string | undefined =>
    findCountry(name) ? undefined : "Give a country's English name or ISO code.";
  const place = placeName(await typed(`Which country do these lie in: ${examplesOf(names)}`, unknown));
  return levels.place < 0 || sheet.turned || levels.regions.length > 0
    ? { place }
    : { place, columns: { region: header } };
}

export interface Asking {
  kind: Kind;
  file: InputFile;
  /** What the flags say. It wins over the answers. */
  given: ReadOptions;
  /** Whether the command has another way to know the life tables of regions. */
  knowsRegions?: boolean;
}

/** Asks until the file can be read, and the user agrees with the result. Undefined if there was nothing to ask. */
export async function askFor(
  { kind, file, given, knowsRegions }: Asking,
  saved: ReadOptions,
): Promise<ReadOptions | undefined> {
  const open = openAs(kind, file, mergeReadings(saved, given));
  let answers: ReadOptions | undefined;
  const asked = new Set<string>();
  for (;;) {
    const outcome = await readOpen(kind, open, mergeReadings(answers ?? saved, given)).catch(failureIn);
    const refusal = outcome instanceof Refusal ? outcome : undefined;
    const table = outcome instanceof Error ? undefined : outcome.table;
    const question = refusal?.questions[0] ?? table?.sheet.doubts.find(({ text }) => !asked.has(text));
    let more: ReadOptions | undefined;
    if (question) {
      // A problem with the header is no news after the first question about it.
      if (!(refusal?.lacking && answers))
        tell(refusal ? [spelled(wordingOf(refusal.notice), "flags")] : noticeLines(table));
      more = await put(question, refusal?.lacking && refusal.sheet);
      if (table) asked.add(question.text);
    } else if (table && kind.isEstimated && !knowsRegions) more = await askForCountry(table);
    if (more) {
      answers = withAnswer(answers ?? saved, more);
      continue;
    }
    if (!answers) return undefined;

    tell(table ? ["", ...showTable(table), "", ...noticeLines(table)] : noticeText(failureOf(outcome), "flags"));
    const keys = table ? unusedLabels(table) : [];
    const verdicts: Choice<string>[] = [];
    if (table) verdicts.push([`Yes: save my answers in ${file.name}${SAVED_READING}`, "save"]);
    if (keys.length > 0) verdicts.push(["No: only some of its rows should be used", "narrow"]);
    verdicts.push(["No: ask me again", "again"]);
    const verdict = await choose(table ? "Is this right?" : "The file cannot be read with these answers.", verdicts);
    if (verdict === "save") return answers;
    answers = verdict === "narrow" ? withAnswer(answers, await askForRows(keys)) : undefined;
    if (!answers) asked.clear();
  }
}

function failureIn(error: unknown): UserError {
  if (isUserError(error)) return error;
  throw error;
}

const noticeLines = (table: TidyTable | undefined): string[] =>
  (table?.sheet.notes ?? []).map((notice) => `warning: ${noticeText(notice, "flags")}`);

function withAnswer(earlier: ReadOptions, answer: ReadOptions): ReadOptions {
  // Columns that were chosen under another header no longer exist.
  const merged = mergeReadings(answer.headerRows ? { ...earlier, columns: {} } : earlier, answer);
  const { place, ...others } = merged.columns ?? {};
  return place && place === others.region ? { ...merged, columns: others } : merged;
}
