import { indexBy, valueAt } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { type InputFile, mergeReadings, type ReadOptions, SAVED_READING } from "../../config/read-options.ts";
import { readIfPresent } from "../../engine/files.ts";
import { Refusal } from "../../inputs/cells/sheet.ts";
import { kindsByRole } from "../../inputs/kinds/all.ts";
import type { Kind, TidyTable } from "../../inputs/reader/kind.ts";
import { openAs, readOpen } from "../../inputs/reader/read.ts";
import { firstRowsOf, withQuestions } from "../../inputs/reader/wording.ts";
import { saveReading } from "../../project/drafts.ts";
import { savedReading, savedReadingNote } from "../../project/saved-reading.ts";
import { READING_FLAGS } from "../analysis-flags.ts";
import { defineCommand } from "../command.ts";
import { readingOfFlags } from "../flag-sources.ts";
import { canAsk, print } from "../output.ts";
import { showTable } from "../print-reading.ts";

const KINDS = indexBy(Object.values(kindsByRole()), ({ name }) => name);

export default defineCommand({
  summary: "Show how a file is read; in a terminal, ask what is not known and save the answers",
  arguments: ["FILE"],
  options: {
    as: { choices: [...KINDS.keys()], help: "The kind of file; default: the first that fits, or else deaths" },
    save: { help: `Keep these flags in FILE${SAVED_READING}, which is then used whenever the file is read` },
    unit: { choices: ["fraction", "percent", "thousands"], help: "The unit of its rates or people" },
    ...READING_FLAGS,
  },
  async run([name], flags, tool) {
    const bytes = readIfPresent(name);
    if (!bytes) throw new UserError(`${name} does not exist. Correct the path.`);
    const file = { name, bytes };
    const saved = await savedReading(name);
    if (saved) tool.notify(savedReadingNote(name, saved.reading));
    const given = mergeReadings({}, { ...readingOfFlags(flags), unit: flags.unit });
    const reading = mergeReadings(saved?.reading ?? {}, given);

    let [kind, outcome] = await readAsAny(flags.as, file, reading);
    if (canAsk()) {
      const { askFor, choose } = await import("../ask.ts");
      if (!flags.as && outcome instanceof Refusal && outcome.lacking)
        kind = await choose(`What does ${name} contain?`, [...KINDS]);
      const answers = await askFor({ kind, file, given }, saved?.reading ?? {});
      if (answers) return void (await saveReading(tool, name, flags.save ? mergeReadings(answers, given) : answers));
      if (outcome instanceof Refusal) [, outcome] = await readAsAny(kind.name, file, reading);
    }

    if (outcome instanceof Refusal) {
      tool.notify(withQuestions(outcome, kind, true).notice);
      print(firstRowsOf(outcome.sheet));
    } else {
      outcome.sheet.notes.forEach(tool.notify);
      print(showTable(outcome));
    }
    if (flags.save) await saveReading(tool, name, reading);
    return outcome instanceof Refusal && !flags.save ? 1 : 0;
  },
});

async function readAsAny(
  name: string | undefined,
  file: InputFile,
  options: ReadOptions,
): Promise<[Kind, TidyTable | Refusal]> {
  const read = (kind: Kind): Promise<TidyTable> =>
    readOpen(kind, openAs(kind, file, options), options).then(({ table }) => table);
  const kind = valueAt(KINDS, name ?? "deaths");
  const first = await read(kind).catch((error) => (error instanceof Refusal ? error : Promise.reject(error)));
  for (const other of name === undefined && first instanceof Refusal && first.lacking ? KINDS.values() : []) {
    const table = other.isEstimated ? undefined : await read(other).catch(() => undefined);
    if (table) return [other, table];
  }
  return [kind, first];
}
