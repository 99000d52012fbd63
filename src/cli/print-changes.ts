import type { Changes } from "../project/changes/changes.ts";
import { changesAsMarkdown, changesAsText } from "../project/changes/write.ts";
import { forJson, print, printJson } from "./output.ts";

export const CHANGES_FORMAT = { format: { choices: ["text", "markdown", "json"], help: "Default: text" } } as const;

export function printChanges(analyses: readonly Changes[], format = "text"): void {
  if (format === "json")
    printJson({
      changed: analyses.some(({ changed }) => changed),
      analyses: analyses.map((one) => ({ ...one, notices: one.notices.map(forJson) })),
    });
  else print(format === "markdown" ? changesAsMarkdown(analyses) : changesAsText(analyses));
}
