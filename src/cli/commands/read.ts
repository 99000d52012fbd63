import { isDeepStrictEqual } from "node:util";
import { indexBy, mustExist } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import type { Message } from "../../common/message.ts";
import { noteOf, wordingOf } from "../../common/notice.ts";
import { type InputFile, keysOf, mergeReadings, type ReadOptions, SAVED_READING } from "../../config/read-options.ts";
import { readIfPresent } from "../../engine/files.ts";
import { lifeTableKind, populationKind } from "../../inputs/kinds/by-age.ts";
import { CASES, DEATHS } from "../../inputs/kinds/counts.ts";
import { DEATHS_BY_AGE } from "../../inputs/kinds/deaths-by-age.ts";
import { EXCESS } from "../../inputs/kinds/excess.ts";
import { IFR, RECORDED, SURVEYS } from "../../inputs/kinds/rates.ts";
import { type Attempt, attempt, firstRowsOf } from "../../inputs/reader/advice.ts";
import type { Kind, TidyTable } from "../../inputs/reader/kind.ts";
import { writing } from "../../project/drafts.ts";
import { openFolder } from "../../project/project.ts";
import { savedReading } from "../../project/saved-reading.ts";
import { READING_FLAGS } from "../analysis-flags.ts";
import { defineCommand } from "../command.ts";
import { readingOfFlags } from "../flag-sources.ts";
import { print, tell } from "../output.ts";
import { showTable } from "../print-reading.ts";

const KINDS = indexBy<Kind, string>(
  [DEATHS, CASES, DEATHS_BY_AGE, populationKind(), lifeTableKind(), IFR, EXCESS, SURVEYS, RECORDED],
  ({ name }) => name,
);

export default defineCommand({
  summary: "Show how a file is read, and save that reading to correct it",
  arguments: ["FILE"],
  options: {
    as: { choices: [...KINDS.keys()], help: "The kind of file; default: the first that fits, or else deaths" },
    save: { help: `Write the reading to FILE${SAVED_READING}, which is then used whenever the file is read` },
    unit: { choices: ["fraction", "percent", "thousands"], help: "The unit of its rates or people" },
    ...READING_FLAGS,
  },

  async run([name], flags, tool) {
    const bytes = readIfPresent(name);
    if (!bytes) throw new UserError(`${name} does not exist. Correct the path.`);
    const file = { name, bytes };
    const saved = await savedReading(name);
    const given = mergeReadings(saved?.reading ?? {}, { ...readingOfFlags(flags), unit: flags.unit });
    const [kind, { refusal, outcome, drafted, lead, questions }] = await attemptAs(flags.as, file, given);
    const isRead = !(outcome instanceof Error) && questions.length === 0;
    const note = (message: Message): void => tool.notify(noteOf("reading", message));
    if (saved) note(`${name}${SAVED_READING} is used.`);
    if (refusal) note(wordingOf(refusal.notice));
    if (Object.keys(drafted).length > 0) {
      note(`${lead} ${outcome instanceof Error ? "gets further" : "reads it"}: ${keysOf(drafted)}`);
      if (outcome instanceof Error) note(wordingOf(outcome.notice));
    }
    questions.forEach(note);
    if (isRead) outcome.table.sheet.notes.forEach(tool.notify);
    print(isRead ? showTable(outcome.table) : firstRowsOf(mustExist(refusal, "a refusal").sheet));

    const reading = mergeReadings(drafted, given);
    if (flags.save) {
      const whole = isRead ? await spelledOut(kind, file, reading, outcome.table) : reading;
      const text = `${JSON.stringify(whole, null, 2)}\n`;
      await writing(await openFolder(tool, "write"), (writer) => writer.put(name + SAVED_READING, text));
      tell(`The reading is in ${name}${SAVED_READING}. Edit it if it is wrong, and run this command again.`);
    } else if (refusal) {
      tell(`To keep this reading${isRead ? "" : " and correct it"}, add --save.`);
    }
    return isRead || flags.save ? 0 : 1;
  },
});

async function attemptAs(
  name: string | undefined,
  file: InputFile,
  options: ReadOptions,
): Promise<[Kind, Attempt<unknown>]> {
  const kind = KINDS.get(name ?? "deaths") as Kind;
  const first = await attempt(kind, file, options);
  const isUnknown = first.refusal?.lacking !== undefined;
  for (const other of name === undefined && isUnknown ? KINDS.values() : []) {
    const tried =
      other === kind || other === CASES ? undefined : await attempt(other, file, options).catch(() => undefined);
    if (tried && !tried.refusal) return [other, tried];
  }
  return [kind, first];
}

/** The reading with the columns that were recognised written out too, so that the user sees what there is to change. */
async function spelledOut(kind: Kind, file: InputFile, reading: ReadOptions, table: TidyTable): Promise<ReadOptions> {
  const { sheet, at, levels, days, counted } = table;
  const width = sheet.width;
  const named = (roles: object): ReadOptions["columns"] =>
    Object.fromEntries(
      Object.entries(roles).flatMap(([role, column]) =>
        column >= 0 && column < width ? [[role, sheet.header[column]]] : [],
      ),
    );
  const shape = {
    columnsAre: days.length > 0 ? ("date" as const) : sheet.options.columnsAre,
    counts: counted[0]?.kind,
  };
  const identity = ({ groups }: TidyTable): unknown =>
    groups.map(({ place, regions, code, age, times, values }) => [place, regions, code, age, times, values]);

  // Naming a column of places can change what it is taken to lie in, so each draft is tried.
  for (const roles of [{ ...at, place: levels.place, region: levels.regions[0] ?? -1 }, at]) {
    const draft = mergeReadings(JSON.parse(JSON.stringify({ columns: named(roles), ...shape })), reading);
    const { outcome, refusal } = await attempt(kind, file, draft);
    if (refusal || outcome instanceof Error || (table.layout.name !== "plain" && roles !== at)) continue;
    if (isDeepStrictEqual(identity(outcome.table), identity(table))) return draft;
  }
  return reading;
}
