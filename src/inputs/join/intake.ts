import { compareText, groupBy } from "../../common/collections.ts";
import type { Notice } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import type { StageContext } from "../../engine/graph/stage.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import type { inputFlags, leftOut, readings, usedRows } from "../../tables/inputs.ts";
import type { countFiles, countLines } from "../../tables/steps.ts";
import type { CountsFile } from "../kinds/series.ts";
import type { Kind } from "../reader/kind.ts";
import { readAs } from "../reader/read.ts";

/** Some rows of a source. */
export interface InputRows {
  name: string;
  line: number;
  rows?: number;
  deaths?: number | null;
}

export type Intake = ReturnType<typeof intakeOf>;

type Entry = InputRows & { role: string; fate: string };

/** Opens the sources that `table` lists, by role, and keeps account of which rows are used and which are not. */
export function intakeOf(
  table: Table<Row<typeof countFiles>>,
  { read, warn }: Pick<StageContext<[], object>, "read" | "warn">,
) {
  const files = rows(table);
  const [used, left]: [Entry[], Entry[]] = [[], []];
  const described: Row<typeof readings>[] = [];
  const cited = new Map<string, Row<typeof countLines>>();
  const flagged = new Map<string, Row<typeof inputFlags>>();
  const intake = {
    has: (role: string): boolean => files.some((file) => file.role === role),
    /** Undefined if no source has this role. */
    open(role: string): { file: InputFile; options: ReadOptions } | undefined {
      const source = files.find((file) => file.role === role);
      return source && { file: { name: source.path, bytes: read(source) }, options: JSON.parse(source.options) };
    },
    /** Reads that source as a kind of file, and shows what the reader assumed. */
    async read<T extends object>(role: string, kind: Kind<T>): Promise<(T & { file: string }) | undefined> {
      const source = intake.open(role);
      if (!source) return undefined;
      const result = await readAs(kind, source.file, source.options);
      result.notices.forEach(warn);
      return { ...result, file: source.file.name };
    },
    use: (role: string, rows: InputRows, place: string): void => void used.push({ ...rows, role, fate: place }),
    leaveOut: (role: string, rows: InputRows, reason: string): void => void left.push({ ...rows, role, fate: reason }),
    warn: (notice: Notice): void => warn(notice),
    /** The path of the source in this role. */
    pathOf: (role: string): string => files.find((file) => file.role === role)?.path ?? role,
    /** Notes how a file of counts was read, and shows what its reader assumed. */
    describe(role: string, file: Pick<CountsFile, "layout" | "reading" | "notices" | "passedOver">): void {
      described.push({ role, layout: file.layout, reading: file.reading });
      file.notices.forEach(warn);
      for (const rows of file.passedOver) intake.leaveOut(role, rows, rows.reason);
    },
    /** Flags a place for something that only the reading of the sources shows. The first detail of each flag is kept. */
    flag(place: string, flag: string, detail: string): void {
      if (!flagged.has(`${flag} ${place}`)) flagged.set(`${flag} ${place}`, { place, flag, detail });
    },
    /** Notes where an input stands. A later note of the same input replaces an earlier one. */
    cite: (line: Omit<Row<typeof countLines>, "count" | "is_daily" | "lines">): void =>
      void cited.set(JSON.stringify([line.input, line.of, line.name]), {
        count: null,
        is_daily: null,
        lines: null,
        ...line,
      }),
    lines: (): Row<typeof countLines>[] => [...cited.values()],
    readings: (): Row<typeof readings>[] => described,
    flags: (): Row<typeof inputFlags>[] => [...flagged.values()],
    usedRows: (): Row<typeof usedRows>[] => merged(used).map((row) => ({ ...row, place: row.fate })),
    leftOut: (): Row<typeof leftOut>[] => merged(left).map((row) => ({ ...row, reason: row.fate })),
  };
  return intake;
}

function merged(entries: Entry[]): Required<Entry>[] {
  return [...groupBy(entries, ({ role, name, fate }) => JSON.stringify([role, name, fate]))]
    .sort(([a], [b]) => compareText(a, b))
    .map(([, group]) => ({
      ...group[0],
      line: group.reduce((first, { line }) => Math.min(first, line), Infinity),
      rows: sum(group.map(({ rows = 1 }) => rows)),
      deaths: group.some(({ deaths }) => typeof deaths === "number")
        ? sum(group.map(({ deaths }) => deaths ?? 0))
        : null,
    }));
}
