import { compareText, groupBy, range } from "../common/collections.ts";
import { hint } from "../common/suggest.ts";
import { inAgeOrder, readAge } from "./ages.ts";
import { dateCollector } from "./dates.ts";
import { type Cell, textOf } from "./grid.ts";
import { COUNT_HEADERS, LONG_LAYOUTS, type LongLayout, type Measure } from "./layouts.ts";
import { numberReader } from "./numbers.ts";
import type { ColumnRole } from "./options.ts";
import {
  accumulate,
  assumeCumulative,
  type CountsFile,
  readName,
  type Series,
  seriesKey,
  seriesLabel,
} from "./series.ts";
import type { Sheet } from "./sheet.ts";

interface CountColumn {
  column: number;
  /** Undefined if neither the header, the layout nor an option says. */
  daily: boolean | undefined;
}

/** A series while it is read: `days` are positions in the list of date spellings. */
type Draft = Series & { days: number[] };

/** A table with a row for each place and day. */
export function readLong(sheet: Sheet, measure: Measure): CountsFile {
  const layout = LONG_LAYOUTS.find(({ signature }) => signature.every((header) => sheet.find(header) >= 0))!;
  const at = columnsOf(sheet, layout);
  const counts = countColumn(sheet, layout, measure);
  const cases = measure === "deaths" ? countColumn(sheet, layout, "cases") : { column: -1, daily: undefined };
  const number = numberReader(sheet, [counts.column, cases.column, at.population], "count");
  const dates = dateCollector(sheet);

  const drafts = new Map<string, Draft>();
  const identity = [at.place, at.region, at.code, at.age].filter((column) => column >= 0);
  const bySpelling = new Map<string, Draft>();
  sheet.each((cells, line) => {
    const spelling = identity.reduce((text, column) => `${text}\0${cells[column]}`, "");
    const draft = bySpelling.get(spelling) ?? draftFor(sheet, cells, line, at, drafts, cases.column >= 0);
    bySpelling.set(spelling, draft);
    const day = dates.add(cells, line, at.date);
    draft.days.push(day);
    draft.lines.push(line);
    draft.counts.push(number(cells, line, counts.column));
    draft.cases?.push(number(cells, line, cases.column));
    const population = at.population < 0 ? null : number(cells, line, at.population);
    if (population === null) return;
    if (population < 0) sheet.fail(line, at.population, `${population} is negative. Correct it.`);
    if (draft.population !== null && draft.population !== population) {
      sheet.fail(
        line,
        at.population,
        `an earlier row of ${seriesLabel(draft)} gives ${draft.population}. Give one population for each place.`,
      );
    }
    draft.population = population;
  });

  const isoDates = dates.resolve(layout.dateOrder);
  const daily = counts.daily ?? false;
  const series = [...drafts.values()].map(({ days, ...draft }): Series => {
    const order = range(days.length).sort((a, b) => compareText(isoDates[days[a]!]!, isoDates[days[b]!]!));
    const sorted = <T>(values: T[]): T[] => order.map((index) => values[index]!);
    const [lines, own] = [sorted(draft.lines), sorted(days).map((day) => isoDates[day]!)];
    const twin = own.findIndex((date, index) => date === own[index - 1]);
    if (twin > 0) {
      sheet.fail(
        lines[twin]!,
        at.date,
        `${seriesLabel(draft)} on ${own[twin]} is also on line ${lines[twin - 1]}. Remove one, or add them up in one row.`,
      );
    }
    const total = (values: (number | null)[], { column, daily: stated }: CountColumn): (number | null)[] =>
      accumulate(sheet, sorted(values), stated ?? daily, (index) => [lines[index]!, column]);
    return {
      ...draft,
      dates: own,
      lines,
      counts: total(draft.counts, counts),
      cases: draft.cases && total(draft.cases, cases),
    };
  });

  if (at.age >= 0) checkAgeGroups(sheet, at.age, series);
  if (counts.daily === undefined) assumeCumulative(sheet, series, () => counts.column);
  else if (cases.column >= 0 && cases.daily === undefined) {
    sheet.notes.push(`${sheet.name}: the cases were read as ${daily ? "daily" : "cumulative"}, like the deaths.`);
  }
  return { layout: layout.name, daily, series, notes: sheet.notes };
}

function namedColumn(sheet: Sheet, role: ColumnRole): number | undefined {
  const header = sheet.options.columns?.[role];
  if (header === undefined || sheet.find(header) >= 0) return header === undefined ? undefined : sheet.find(header);
  return sheet.fail(
    sheet.headerLine,
    0,
    `there is no column "${header}" for the ${role}. ${hint(header, sheet.header.map(textOf))}`,
  );
}

function columnsOf(
  sheet: Sheet,
  layout: LongLayout,
): Record<"place" | "region" | "code" | "date" | "age" | "population", number> {
  const find = (role: ColumnRole & keyof LongLayout): number => namedColumn(sheet, role) ?? sheet.find(...layout[role]);
  let [place, region] = [find("place"), find("region")];
  const code = sheet.find(...layout.code);
  if (place < 0 && code >= 0 && (region < 0 || code !== sheet.find("code"))) place = code;
  if (place < 0 && region === sheet.find("region") && !sheet.options.columns?.region) place = region;
  // A bare `code` column is as likely to hold the file's own numbering as ISO codes.
  const isoCode = code === sheet.find("code") || namedColumn(sheet, "place") !== undefined ? -1 : code;
  if (region === place) region = -1;
  return { place, region, code: isoCode, date: find("date"), age: find("age"), population: find("population") };
}

function countColumn(sheet: Sheet, layout: LongLayout, measure: Measure): CountColumn {
  const { cumulative, unstated, daily } = COUNT_HEADERS[measure];
  const chosen = sheet.options.counts;
  const preferred =
    chosen === "daily" ? [...daily, ...unstated, ...cumulative] : [...cumulative, ...unstated, ...daily];
  const column = namedColumn(sheet, measure) ?? sheet.find(...preferred);
  const is = (headers: string[]): boolean => column >= 0 && headers.some((header) => sheet.find(header) === column);
  const stated = is(cumulative) ? "cumulative" : is(daily) ? "daily" : undefined;
  // One option serves deaths and cases, so it does not overrule a header of cases that says how it counts.
  const kind = (measure === "cases" ? (stated ?? chosen) : (chosen ?? stated)) ?? layout.counts;
  if (stated && kind !== stated)
    sheet.notes.push(
      `${sheet.name}: "${textOf(sheet.header[column])}" was read as ${kind}, as asked, despite its name.`,
    );
  return { column, daily: kind && kind === "daily" };
}

function draftFor(
  sheet: Sheet,
  cells: Cell[],
  line: number,
  at: ReturnType<typeof columnsOf>,
  drafts: Map<string, Draft>,
  hasCases: boolean,
): Draft {
  const place = at.place < 0 ? "" : readName(sheet, cells, line, at.place);
  const region = at.place < 0 || textOf(cells[at.region]) ? readName(sheet, cells, line, at.region) : "";
  const code = textOf(cells[at.code]);
  const label = textOf(cells[at.age]);
  const span =
    at.age < 0 || /^(total|all|all ages|unknown|unk|missing|not stated)$/i.test(label)
      ? null
      : readAge(sheet, cells, line, at.age);
  const age = span?.from ?? (at.age < 0 || /^(total|all)/i.test(label) ? null : "unknown");

  const key = `${seriesKey({ place, region })}${age}`;
  const empty = { population: null, dates: [], days: [], counts: [], cases: hasCases ? [] : null, lines: [] };
  const draft = drafts.get(key) ?? { place, region, code, age, lastAge: span?.to ?? null, ...empty };
  drafts.set(key, draft);
  // Of several spellings, keep one that does not depend on the order of the rows.
  if (compareText(seriesLabel({ ...draft, place, region }), seriesLabel(draft)) < 0)
    Object.assign(draft, { place, region });
  if (draft.lastAge !== (span?.to ?? null)) {
    sheet.fail(
      line,
      at.age,
      `this age group overlaps the one on line ${draft.lines[0]}. Use one grouping for each place.`,
    );
  }
  return draft;
}

function checkAgeGroups(sheet: Sheet, column: number, series: Series[]): void {
  const aged = series.filter(({ age }) => typeof age === "number");
  for (const groups of groupBy(aged, seriesKey).values()) {
    const spans = groups.map(({ age, lastAge, lines }) => ({
      age: { from: age as number, ...(lastAge === null ? {} : { to: lastAge }) },
      line: lines[0]!,
    }));
    const sorted = inAgeOrder(sheet, column, spans, true);
    const afterGap = sorted.find(
      ({ age }, index) => age.from > (index === 0 ? 0 : (sorted[index - 1]!.age.to ?? age.from) + 1),
    );
    if (afterGap)
      sheet.note(
        `${sheet.name}, line ${afterGap.line}: some ages below ${afterGap.age.from} have no row, and count as having no deaths.`,
        "gap",
      );
  }
}
