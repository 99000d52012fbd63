// Writes `FILE.read.json`. Opening a project reads such files, so this stands apart from saved-reading.ts.

import { noteOf } from "../common/notice.ts";
import { type ReadOptions, SAVED_READING } from "../config/read-options.ts";
import { writing } from "./drafts.ts";
import { openFolder, type Tool } from "./project.ts";

export async function saveReading(tool: Tool, name: string, reading: ReadOptions): Promise<void> {
  const text = `${JSON.stringify(reading, null, 2)}\n`;
  await writing(await openFolder(tool, "write"), (writer) => writer.put(name + SAVED_READING, text));
  tool.notify(
    noteOf("reading-saved", `The reading is saved in ${name}${SAVED_READING}. To change it, edit or remove that file.`),
  );
}
