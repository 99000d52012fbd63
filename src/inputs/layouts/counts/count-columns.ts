// What a count is: which column holds it, whether it is daily or cumulative, and what an empty cell means.
import { list } from "../../../common/format.ts";
import { type CountKind, columnHint, optionHint } from "../../../config/read-options.ts";
import { type Cell, quote, textOf } from "../../cells/grid.ts";
import { type NumberReader, numberReader } from "../../cells/numbers.ts";
import { headerKey, type Sheet } from "../../cells/sheet.ts";
import { COUNT_HEADERS, type Measure } from "./known.ts";

export interface CountColumn {
  measure: Measure;
  /** The column's header; empty in a wide file. */
  header: string;
  kind: CountKind;
  /** Who says so. Only an option or a known layout is believed without a look at the counts. */
  basis: "option" | "layout" | "header" | "assumed";
}

export type Counts = (number | null)[];

/** The line and the column of a series' count. */
export type CellAt = (index: number) => [line: number, column: number];

export const MEASURE_WORDS: Record<Measure, RegExp> = {
  deaths:
    /death|dead|deceas|died|fatalit|todes|tote|anzahltot|verstorb|d[eé]c[eè]s|deced|muert|fallec|defunc|[oó]bito|overled|zgon/i,
  cases: /case|confirm|conf$|positiv|f(ae|ä)lle|casi|casos|infect/i,
};

/** "Confirmed deaths" are deaths. */
export const measureNamed = (text: string): Measure | undefined =>
  (["deaths", "cases"] as const).find((measure) => MEASURE_WORDS[measure].test(text));

/** A column may be named for its place. */
const NEW_PLACES =
  /new[ _-]?(york|jersey|mexico|hampshire|england|orleans|brunswick|zealand|caledonia|guinea|delhi|south[ _-]?wales)|nuev[oa][ _-](le[oó]n|esparta)/gi;

/** How offices write a count that is too small to publish. */
const SUPPRESSED = /^(\*+|[<≤]=? ?\d{1,2}|[01] ?(-|–|to) ?\d{1,2}|suppressed|supp\.?|\[?[cx]\]?)$/i;

export const wordsOf = (header: string): string[] =>
  header
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .toLowerCase()
    .split(/[^\p{L}]+/u);

/** How a header says that it counts, if it does. */
export function kindNamed(header: string): CountKind | undefined {
  const listed = (kind: CountKind): boolean =>
    Object.values(COUNT_HEADERS).some((headers) => headers[kind].map(headerKey).includes(headerKey(header)));
  const words = wordsOf(header.replace(NEW_PLACES, ""));
  if (listed("cumulative") || words.some((word) => /^(n?cum|kumul|acumul)/.test(word))) return "cumulative";
  const isNew =
    listed("daily") || words.some((word) => /^(new|neu|nuev[oa]s|nuovi|daily|t(ae|ä)glich|weekly|monthly)$/.test(word));
  const isTotal = words.some((word) => /^(tot|totale?|gesamt)$/.test(word));
  if (isNew === isTotal) return undefined;
  return isNew ? "daily" : "cumulative";
}

/** The position of a long file's deaths or cases, or -1. */
export function findCounts(sheet: Sheet, measure: Measure): number {
  const { cumulative, unstated, daily } = COUNT_HEADERS[measure];
  const chosen = (measure === "cases" && sheet.options.caseCounts) || sheet.options.counts;
  const preferred =
    chosen === "daily" ? [...daily, ...unstated, ...cumulative] : [...cumulative, ...unstated, ...daily];
  const column = sheet.column(measure, preferred);

  const [rival] = otherColumns(sheet, measure, column).filter((header) => /covid|corona/i.test(header));
  if (rival && !sheet.options.columns?.[measure] && !/covid/i.test(textOf(sheet.header[column])) && column >= 0) {
    const taken = `${quote(sheet.header[column])} was taken as the ${measure}, but may count other causes too`;
    sheet.note(`${sheet.name}: ${taken}. For ${quote(rival)}, use ${columnHint(measure, rival)}.`);
  }
  return column;
}

const otherColumns = (sheet: Sheet, measure: Measure, column: number): string[] =>
  sheet.header.flatMap((cell, other) =>
    other !== column && MEASURE_WORDS[measure].test(textOf(cell)) ? [textOf(cell)] : [],
  );

/** `otherwise` is what the layout prescribes, or for cases how the deaths beside them count. */
export function countColumn(
  sheet: Sheet,
  measure: Measure,
  header: string,
  otherwise?: Pick<CountColumn, "kind" | "basis">,
): CountColumn {
  const { counts, caseCounts } = sheet.options;
  const named = kindNamed(header);
  const chosen = measure === "deaths" ? counts : caseCounts;
  if (chosen && named && chosen !== named)
    sheet.note(`${sheet.name}: "${header}" was read as ${chosen}, as asked, despite its name.`);
  if (chosen) return { measure, header, kind: chosen, basis: "option" };
  if (named) return { measure, header, kind: named, basis: "header" };
  if (otherwise?.basis === "layout") return { measure, header, ...otherwise };
  return { measure, header, kind: counts ?? otherwise?.kind ?? "cumulative", basis: "assumed" };
}

/** Reads counts. Under `missing: "zero"`, a mark for a suppressed count is an empty cell. */
export function countReader(sheet: Sheet, columns: readonly number[]): NumberReader {
  const onText = (cell: Cell | undefined, line: number, column: number): null | undefined => {
    if (!SUPPRESSED.test(textOf(cell))) return undefined;
    if (sheet.options.missing === "zero") return null;
    return sheet.fail(
      line,
      column,
      `${quote(cell)} is not a number. To count such cells as zero, use ${optionHint("missing", "zero")}.`,
    );
  };
  return numberReader(sheet, columns, "count", onText);
}

const isExcess = ({ header }: CountColumn): boolean => /excess|(ü|ue)bersterb|surmort|exceso/i.test(header);

/**
 * Makes counts cumulative, in place, and returns how many empty cells were taken as zero. Otherwise a running sum is
 * missing from its first missing day on.
 */
export function accumulate(sheet: Sheet, counts: Counts, column: CountColumn, cellAt: CellAt): number {
  const isDaily = column.kind === "daily";
  let total: number | null = 0;
  let zeroed = 0;
  for (let index = 0; index < counts.length; index++) {
    let count = counts[index] as number | null;
    // A running total that is empty is zero only before its first value.
    if (count === null && sheet.options.missing === "zero" && (isDaily || zeroed === index)) {
      count = 0;
      zeroed++;
    }
    if (isDaily && count === null && total !== null) noteMissingDay(sheet, cellAt(index));
    total = !isDaily ? count : total === null || count === null ? null : total + count;
    counts[index] = total !== null && total < 0 ? belowZero(sheet, total, column, cellAt(index)) : total;
  }
  return zeroed;
}

function noteMissingDay(sheet: Sheet, [line, column]: ReturnType<CellAt>): void {
  const fix = `Write 0 if there were none; for suppressed counts, use ${optionHint("missing", "zero")}.`;
  sheet.note(
    `${sheet.name}, line ${line}, column ${column + 1}: a daily count is missing, so the total is unknown from then on. ${fix}`,
    "missing day",
  );
}

/** Excess deaths, and new counts with corrections among them, can add up to less than none for a while. */
function belowZero(sheet: Sheet, total: number, counted: CountColumn, [line, column]: ReturnType<CellAt>): number {
  if (counted.kind === "cumulative" && !isExcess(counted)) {
    const fix = `Correct it, or if the counts are daily, use ${kindHint(counted, "daily")}.`;
    sheet.fail(line, column, `the total is ${total}, and a total cannot be negative. ${fix}`);
  }
  sheet.note(
    `${sheet.name}, line ${line}: the total is ${total}. Days on which it is below zero count as having no ${counted.measure}.`,
    "below zero",
  );
  return 0;
}

const kindHint = ({ measure }: CountColumn, ...kinds: CountKind[]): string =>
  optionHint(measure === "deaths" ? "counts" : "caseCounts", ...kinds);

/** Real totals fall now and then, when they are revised. Daily counts fall about as often as they rise. */
const MOST_FALLS = 0.2;
/** Daily counts that rise this many times, and never fall, are more likely totals. */
const LONG_RISE = 8;

/** Tallies how counts move, as written, and holds that against how they are taken. */
export function movementCheck(
  sheet: Sheet,
  counted: CountColumn,
): { add(counts: Counts, cellAt: CellAt): void; finish(): void } {
  let moves = 0;
  let falls = 0;
  let first: ReturnType<CellAt> | undefined;

  function add(counts: Counts, cellAt: CellAt): void {
    for (let index = 1; index < counts.length; index++) {
      const before = counts[index - 1] ?? null;
      const count = counts[index] ?? null;
      if (count === null || before === null || count === before) continue;
      moves++;
      if (count > before) continue;
      falls++;
      first ??= cellAt(index);
    }
  }

  function finish(): void {
    const { measure, kind, basis } = counted;
    if (basis === "layout") return;
    const what = counted.header ? `the ${measure} in "${counted.header}"` : `the ${measure}`;
    if (kind === "daily" && falls === 0 && moves >= LONG_RISE) {
      sheet.note(
        `${sheet.name}: ${what} were added up as daily counts, but they never fall. If they are totals, use ${kindHint(counted, "cumulative")}.`,
      );
    }
    if (kind === "daily" || basis === "option" || sheet.options.counts === "cumulative") return;
    if (first && keepsFalling()) refuse(first);
    if (basis === "assumed" && measure === "deaths") {
      sheet.note(
        `${sheet.name}: the counts were read as cumulative. If they are daily, use ${kindHint(counted, "daily")}.`,
      );
    }
  }

  /** A header that says "total" is allowed a revision or two, and so are cases beside deaths that behave. */
  function keepsFalling(): boolean {
    if (falls <= MOST_FALLS * moves || (isExcess(counted) && counted.basis === "header")) return false;
    const isTrusted = counted.basis === "header" || counted.measure === "cases";
    return !isTrusted || falls >= 5 || (falls >= 2 && falls > moves / 3);
  }

  function refuse([line, column]: ReturnType<CellAt>): never {
    const others = counted.header ? otherColumns(sheet, counted.measure, column) : [];
    const instead = others[0]
      ? ` The file also has ${list(others.map(quote), 5)}; to take one, use ${columnHint(counted.measure, others[0])}.`
      : "";
    const fix = `Say which they are, with ${kindHint(counted, "daily", "cumulative")}.${instead}`;
    return sheet.fail(
      line,
      column,
      `the counts fall in ${falls} of ${moves} changes, so they may be daily and not cumulative. ${fix}`,
    );
  }

  return { add, finish };
}
