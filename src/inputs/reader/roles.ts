// Step 3 of reading: gives each column its role, by the reading or else by its header.
import { unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { say } from "../../common/message.ts";
import type { ColumnRole, ReadOptions } from "../../config/read-options.ts";
import { COLUMN_ROLES, mergeReadings, readingHint } from "../../config/read-options.ts";
import { parseAge } from "../cells/ages.ts";
import { looksLikeDate } from "../cells/dates.ts";
import {
  type Cell,
  type Header,
  headerKey,
  isMissing,
  isNumeric,
  isYear,
  keysOfHeader,
  quote,
  textOf,
} from "../cells/grid.ts";
import type { Sheet } from "../cells/sheet.ts";
import { YEAR } from "../cells/time-columns.ts";
import {
  isTotalLabel,
  KEY_HEADERS,
  kindNamed,
  measureNamed,
  NOT_A_COUNT,
  sexNamed,
  withoutSex,
} from "../cells/words.ts";
import type { Kind, Roles } from "./kind.ts";
import { LAYOUTS, type Layout, PLAIN } from "./layouts.ts";
import { columnsOfLevels, levelsOf } from "./levels.ts";

/** What a header shows of itself. `lacking` are the roles that are needed, and that no column has. */
type Outline = { layout: Layout; columnsAre: ReadOptions["columnsAre"]; lacking: ColumnRole[] };

const IS_LABEL = {
  date: looksLikeDate,
  age: (label: string) => parseAge(withoutSex(label)),
  year: (label: string) => isYear(withoutSex(label)),
  sex: (label: string) => sexNamed(label) && !NOT_A_COUNT.test(label),
};

/** The headers by which a role is known, the likeliest first. */
function headersOf(kind: Kind, layout: Layout, options: ReadOptions, role: ColumnRole): string[] {
  const usual = layout.columns?.[role] ?? kind.headers[role] ?? [];
  const known = usual.map((header) => (header === "date" ? (options.columns?.date ?? header) : header));
  const rank = (header: string): number => ["daily", undefined, "cumulative"].indexOf(kindNamed(header));
  const wantsDaily = ((role === "cases" && options.caseCounts) || options.counts) === "daily";
  return wantsDaily ? known.toSorted((a, b) => rank(a) - rank(b)) : known;
}

/** The columns, by their labels, that name the kind's first value, perhaps with a sex. */
function valueColumns(
  { values: [value], headers, words }: Kind,
  { columns }: ReadOptions,
  labels: string[][],
): string[][] {
  const named = columns?.[value];
  const keys = (named ? [named] : (headers[value] ?? [])).map(headerKey);
  const isValue = (label: string): boolean =>
    keys.includes(headerKey(withoutSex(label))) || (!named && words.test(label));
  return labels.filter((own) => own.some(isValue));
}

/** Whether there are some for men and some for women, and none for both. */
function areBySex(columns: string[][]): boolean {
  const sexes = unique(columns.map((own) => own.map(sexNamed).find(Boolean)));
  return sexes.length === 2 && sexes.every(Boolean);
}

export function outlineOf(kind: Kind, options: ReadOptions, { labels }: Header): Outline {
  const { columns = {}, place, sum } = options;
  const [value] = kind.values;
  const keys = new Set(keysOfHeader(labels).flat());
  const has = (headers: string | string[]): boolean => [headers].flat().some((header) => keys.has(headerKey(header)));
  const fitting = LAYOUTS.filter(({ kinds, signature }) => kinds.includes(kind.name) && signature.every(has));
  const usual = fitting.find((layout) => !layout.columnsAre) ?? PLAIN;
  const hasRole = (role: ColumnRole): boolean => has(columns[role] ?? headersOf(kind, usual, options, role));
  const hasLevel = hasRole("place") || (!columns.place && (hasRole("region") || hasRole("code")));
  const sumsPlaces = kind.isEstimated && sum?.some((name) => !KEY_HEADERS.sex.test(headerKey(name)));
  const hasPlace = hasLevel || Boolean(place ?? usual.title ?? sumsPlaces);
  const needed = options.counts === "rows" ? kind.keys : [...kind.keys, value];
  const lacking = needed.filter((role) => !(role === "place" ? hasPlace : hasRole(role)));

  const count = (key: keyof typeof IS_LABEL): number => labels.filter((own) => own.some(IS_LABEL[key])).length;
  function shownKey(): Outline["columnsAre"] {
    // With no header of places to go by, most cells must be dates.
    const mayBeDays = kind.isEstimated && hasPlace && !columns.date && lacking.length > 0 && labels.length > 1;
    if (mayBeDays && count("date") > (place || sum ? labels.length / 2 : 0)) return "date";
    if (kind.sexes === "mean" && !lacking.includes("age") && areBySex(valueColumns(kind, options, labels)))
      return "sex";
    if (columns[value] || lacking.every((role) => role === "place")) return undefined;
    if (lacking.includes("age")) return kind.keys.includes("place") && count("age") > 2 ? "age" : undefined;
    if (kind.time === "year" && count("year") > 0) return "year";
    const ours = labels.flat().filter((label) => kind.words.test(label) || !/pop|case/i.test(label));
    const sexes = unique(ours.map(sexNamed)).filter(Boolean);
    const needsBoth = kind.sexes === "add" || (kind.sexes === "mean" && !labels.flat().some(isTotalLabel));
    return needsBoth && sexes.length === 2 ? "sex" : undefined;
  }
  const columnsAre = options.columnsAre ?? shownKey();
  const layout = fitting.find((one) => !one.columnsAre || one.columnsAre === columnsAre) ?? PLAIN;
  const inHeader = columnsAre ? [columnsAre, value] : [];
  return { layout, columnsAre, lacking: lacking.filter((role) => !inHeader.includes(role)) };
}

/** The columns that no role, condition or sum speaks for. */
export function freeColumns({ sheet, at, levels, days }: Roles): number[] {
  const { where = {}, sum = [], ignore = [] } = sheet.options;
  const named = sheet.findAll([...Object.keys(where), ...sum, ...ignore]);
  const turned = sheet.turned?.columns.map(({ column }) => column) ?? [];
  const taken = new Set([...Object.values(at), ...columnsOfLevels(levels), ...days, ...named, ...turned]);
  return [...sheet.header.keys()].filter((column) => !taken.has(column));
}

/**
 * Turns the columns whose headers are values of a key into rows. A sex beside an age or a year is a second key. Days
 * are left side by side, which takes far less memory.
 */
export function withColumnsTurned(sheet: Sheet, kind: Kind, outline: Outline): Sheet {
  const key = outline.columnsAre;
  if (!key || key === "date") return sheet;
  const sum = (sheet.options.sum ?? []).filter((header) => sheet.find(header) >= 0);
  const others = sheet.with({ ...sheet.options, sum, groupBy: "" });
  const roles = rolesOf(others, key === "sex" ? { ...kind, headers: { ...kind.headers, ex: [] } } : kind, outline);
  const free = freeColumns(roles).filter((column) => column !== sheet.find(...YEAR));
  const isText = (cell: Cell | undefined): boolean => !isMissing(cell) && !isNumeric(textOf(cell));
  // One stray word must be an error, and not a lost place.
  const holdsNumbers = (column: number): boolean =>
    sheet.firstRows.filter(({ cells }) => isText(cells[column])).length <= sheet.firstRows.length / 2;
  const repeatsDay = (column: number): boolean =>
    sheet.firstRows.every(({ cells }) => /^\d{8}$/.test(textOf(cells[column])) && looksLikeDate(textOf(cells[column])));
  // A life table has many columns for each sex.
  const ofValue = kind.sexes === "mean" && key === "sex" ? valueColumns(kind, sheet.options, sheet.source.labels) : [];

  const columns = sheet.source.labels.flatMap((own, column) => {
    if (ofValue.length > 0 && !(ofValue.includes(own) && holdsNumbers(column))) return [];
    if (key === "place")
      return own[0] && free.includes(column) && holdsNumbers(column) && !repeatsDay(column)
        ? { column, labels: [own.join(" ")] }
        : [];
    const [label, sex = "total"] = [own.find(IS_LABEL[key]), own.map(sexNamed).find(Boolean)];
    return label ? { column, labels: key === "sex" ? [sex] : [withoutSex(label).replace(/^X(?=\d)/, ""), sex] } : [];
  });
  if (columns.length === 0) sheet.fail(sheet.headerLine, -1, `no header is a ${key}. Check the lines of the header.`);
  const isWithin = key === "place" && (columnsOfLevels(roles.levels).length > 0 || sheet.options.place);
  const bySex = columns.some(({ labels }) => (labels[1] ?? "total") !== "total");
  const names = [isWithin ? "region" : key, ...(bySex ? ["sex"] : []), kind.values[0]];
  const reading = { columnsAre: key, columns: Object.fromEntries(names.map((role) => [role, role])) };
  // The reading's own name for the value now stands for the turned column.
  return sheet.with(mergeReadings(sheet.options, reading), { names, columns });
}

export function rolesOf(sheet: Sheet, kind: Kind, { layout, columnsAre }: Outline): Roles {
  const { sum = [], ignore = [] } = sheet.options;
  const unused = [...sum, ...ignore].map((header) =>
    sheet.need(header, sum.includes(header) ? "to sum over" : "to ignore"),
  );
  const known = (role: ColumnRole): string[] => headersOf(kind, layout, sheet.options, role);
  const own = [...kind.values, ...(kind.labels ?? [])];
  const elsewhere: ColumnRole[] = (["place", "region", "code"] as const).filter((role) => !own.includes(role));
  if (columnsAre === "date") elsewhere.push("date", "start", ...kind.values);
  const at = {} as Roles["at"];
  for (const role of COLUMN_ROLES) {
    const isHere = kind.headers[role] !== undefined && !elsewhere.includes(role);
    const column = sheet.column(role, isHere ? known(role) : []);
    at[role] = isHere && !unused.includes(column) ? column : -1;
  }
  // A header that starts with a digit is meant as a date, so a mistyped one is an error and not a lost day.
  const isDay = (label: string): boolean => columnsAre === "date" && (/^\d/.test(label) || looksLikeDate(label));
  const days = sheet.source.labels.flatMap((labels, column) => (labels.some(isDay) ? column : []));
  const levels = levelsOf(sheet, kind, known, [...unused, ...own.map((role) => at[role])]);
  if (!columnsAre && layout.name === "plain") chooseAmongRivals(sheet, kind, at);
  return { sheet, kind, layout, levels, at, days };
}

/** The headers of the other columns that could hold the same counts as `column`. */
export const rivalsOf = (sheet: Sheet, role: ColumnRole, column: number): string[] =>
  sheet.header.filter((text, other) => other !== column && measureNamed(text) === role && !NOT_A_COUNT.test(text));

const OF_COVID = /^deaths(involving|with|from|dueto|of|by)?covid(19)?$/;

/** Beside deaths from COVID-19, those without a cause are from all causes. Whichever is taken, that is said. */
function chooseAmongRivals(sheet: Sheet, { values: [role], headers, isEstimated }: Kind, at: Roles["at"]): void {
  if (at[role] < 0 || (!headers[role]?.some((header) => /covid/.test(header)) && sheet.options.columns?.[role])) return;
  const first = sheet.firstRows.find(({ cells }) => Number(cells[at[role]]) > 0)?.cells;
  const known = sheet.find(...(headers[role] ?? []).filter((header) => /covid/.test(header)));
  const covid =
    known < 0 && role === "deaths" ? sheet.header.findIndex((header) => OF_COVID.test(headerKey(header))) : known;
  if (sheet.options.columns?.[role]) {
    // The choice may have been made before the file had the other column.
    if (covid >= 0 && !/covid/i.test(sheet.nameOf(at[role])) && first?.[covid] !== first?.[at[role]])
      sheet.note(
        "rival-columns",
        `${quote(sheet.nameOf(at[role]))} was taken as the ${role}, as the reading says, though the file also has ${quote(sheet.nameOf(covid))}.`,
      );
    return;
  }
  // A running total starts at its first day's count.
  if (covid >= 0 && (!first || first[covid] !== first[at[role]])) at[role] = covid;
  const taken = sheet.nameOf(at[role]);
  const stem = (header: string): string => headerKey(header.replace(/new|total|daily|weekly|cum[a-z]*/gi, ""));
  const rivals = rivalsOf(sheet, role, at[role]).filter((other) => stem(other) !== stem(taken));
  const how = isEstimated ? say`use ${readingHint({ columns: { [role]: rivals[0] } })}` : "name it in a saved reading";
  if (rivals[0])
    sheet.note(
      "rival-columns",
      say`${quote(taken)} was taken as the ${role}, and not ${list(rivals.map(quote), 2)}. For another, ${how}.`,
    );
}
