import { entryOf } from "../../common/collections.ts";
import { aligned } from "../../common/columns.ts";
import type { Value } from "../../common/csv.ts";
import { escapeMarkdown } from "../../common/escape.ts";
import { cellText, plural, shortHash, signedPercent, whole } from "../../common/format.ts";
import { diffTables, isUnchanged, LAST_BITS, type TableDiff } from "../../engine/audit/diff.ts";
import { openProject } from "../../project/project.ts";
import { builtAnalysis, findVersion, storedVersion, type TableVersion, versionsOf } from "../../project/results.ts";
import { markdownTable } from "../../report/markdown-table.ts";
import { ANALYSIS, defineCommand, numberFlag, wholeFlag } from "../command.ts";
import { print, printJson } from "../output.ts";

export default defineCommand({
  summary: "Compare two versions of a table, or two analyses, cell by cell",
  arguments: ["TABLE", "[OLD]", "[NEW]"],
  options: {
    ...ANALYSIS,
    tolerance: {
      value: "FRACTION",
      help: "Ignore numbers that moved by no more than this, such as 0.001 or 1%; default: 1e-12, and 0 shows all",
    },
    limit: { value: "N", help: "The most rows to print in each list; default: 50, and all in JSON" },
    format: { choices: ["text", "markdown", "json"], help: "Default: text" },
  },

  async run([name, older, newer], { analysis, format = "text", ...flags }, tool) {
    const tolerance =
      numberFlag(flags.tolerance, "tolerance", "a fraction, zero or more", (value) => value >= 0) ?? LAST_BITS;
    const limit = wholeFlag(flags.limit, "limit") ?? 50;
    const project = await openProject(tool, "read");

    /** A version (`3`, or the start of a hash), an analysis (`july-2020`), or both (`july-2020@3`). */
    const side = (reference: string | undefined): Promise<TableVersion> => {
      const [first, second] = reference?.split("@") ?? [];
      const isAnalysis =
        first !== undefined &&
        (second !== undefined || entryOf(project.config.analyses, first) || !/^v?[0-9a-f]+$/.test(first));
      const [of, version] = isAnalysis ? [first, second] : [analysis, first];
      return findVersion(project, builtAnalysis(project, of), name, version);
    };
    const after = await side(newer);
    const previous = async (): Promise<TableVersion | undefined> => {
      const stored = (await versionsOf(project, builtAnalysis(project, analysis), name)).at(-2);
      return stored && storedVersion(project, name, stored);
    };
    const before = older ? await side(older) : await previous();
    if (!before && format !== "json") return void print(`Table ${name} has only one version, so nothing has changed.`);

    const old = before ?? after;
    const diff = diffTables(await old.load(), await after.load(), tolerance);
    if (format === "json") printJson({ table: name, old: old.hash, new: after.hash, ...diff });
    else
      print(render(`${name}: ${shortHash(old.hash)} → ${shortHash(after.hash)}`, diff, limit, format === "markdown"));
  },
});

function changedCell({ key, column, old, new: now, change }: TableDiff["changed"][number]): string[] {
  // Six digits may not show a small change.
  const shown = cellText(old) === cellText(now) ? String : cellText;
  const values = [old, now].map((value) => shown(value) || "missing");
  return [...Object.values(key).map(cellText), column, ...values, change === null ? "" : signedPercent(change, 3)];
}

function render(title: string, diff: TableDiff, limit: number, markdown: boolean): string[] {
  const { key, changed, added, removed, columnsAdded, columnsRemoved, withinTolerance } = diff;
  const text = markdown ? escapeMarkdown : String;
  const section = <T>(heading: string, items: T[], header: string[], cells: (item: T) => string[]): string[] => {
    if (items.length === 0) return [];
    const rows = [header, ...items.slice(0, limit).map(cells)];
    const rest = items.length > limit ? ["", `… and ${whole(items.length - limit)} more`] : [];
    return ["", heading, "", ...(markdown ? markdownTable(rows.map((row) => row.map(text))) : aligned(rows)), ...rest];
  };
  const wholeRows = (heading: string, rows: Record<string, Value>[]): string[] =>
    section(heading, rows, Object.keys(rows[0] ?? {}), (row) => Object.values(row).map(cellText));

  const changeHeader = [...key, "column", "old", "new", "change"];
  const counts = `${plural(added.length, "row")} added, ${plural(removed.length, "row")} removed, ${plural(changed.length, "cell")} changed`;
  return [
    markdown ? `### ${text(title)}\n` : title,
    `${isUnchanged(diff) ? "No differences" : counts}${withinTolerance ? `; ${plural(withinTolerance, "cell")} within the tolerance` : ""}.`,
    ...(columnsAdded.length > 0 ? [text(`Columns added: ${columnsAdded.join(", ")}.`)] : []),
    ...(columnsRemoved.length > 0 ? [text(`Columns removed: ${columnsRemoved.join(", ")}.`)] : []),
    ...section("Changed, largest first, as a share of the column's total:", changed, changeHeader, changedCell),
    ...wholeRows("Added:", added),
    ...wholeRows("Removed:", removed),
  ];
}
