// `FILE.read.json`: how a file is to be read, kept beside it.
import { messageOf, UserError } from "../common/errors.ts";
import { type Notice, noteOf } from "../common/notice.ts";
import { type ReadOptions, SAVED_READING, savedKeys } from "../config/read-options.ts";
import { readIfPresent } from "../engine/files.ts";
import { hashBytes } from "../engine/hash.ts";

/** The reading that is saved beside `file`, if there is one. Messages call the file `name`. */
export async function savedReading(
  file: string,
  name = file,
): Promise<{ reading: ReadOptions; sha256: string } | undefined> {
  const bytes = readIfPresent(file + SAVED_READING);
  if (!bytes) return undefined;
  const [{ asUtf8 }, { READING_SCHEMA }, { schemaProblem }] = await Promise.all([
    import("../inputs/cells/decode.ts"),
    import("../config/schema.ts"),
    import("../engine/schema.ts"),
  ]);
  const path = name + SAVED_READING;
  const text = (await asUtf8({ name: path, bytes }, undefined, [])).toString();
  let reading: ReadOptions;
  try {
    reading = JSON.parse(text);
  } catch (error) {
    const [, position = text.length] = /position (\d+)/.exec(messageOf(error)) ?? [];
    const line = text.slice(0, Number(position)).trimEnd().split("\n").length;
    const cause = messageOf(error).replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, "");
    throw new UserError(`${path}, near line ${line}: this is not JSON (${cause}). Correct it, or remove the file.`);
  }
  const problem = await schemaProblem(READING_SCHEMA, reading);
  if (problem) throw new UserError(`${path}: ${problem}`);
  return { reading, sha256: hashBytes(bytes) };
}

export const savedReadingNote = (name: string, reading: ReadOptions): Notice =>
  noteOf("saved-reading", `The saved reading ${name}${SAVED_READING} is used: ${savedKeys(reading) || "it is empty"}.`);
