// A row for each place and age: a plain table, the UN's CSV files and life tables, and the Human Mortality Database's.
import { groupBy, unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { AGE_HEADERS, type AgeSpan, ageOfRow, inAgeOrder } from "../cells/ages.ts";
import { type Cell, quote, textOf } from "../cells/grid.ts";
import { numberReader, required } from "../cells/numbers.ts";
import type { Has, Sheet } from "../cells/sheet.ts";
import { countryByNumber, findCountry } from "../places/countries.ts";
import { keyOfPlace, type NamedPlace, placeReader } from "./place-columns.ts";
import { type When, weightsFor } from "./reference-time.ts";
import { type ByAge, type ByAgeTable, type PassedOver, passedOver, UN_CODE } from "./wpp.ts";

interface AgeRow extends NamedPlace {
  line: number;
  time: string;
  age: AgeSpan;
  value: number;
}

const TIME = ["Time", "Period", "Year"];
const BOTH_SEXES = /^(b|t|both|both sexes|total|all|persons)$/i;

export const isUnLong = (has: Has): boolean => has(...UN_CODE) && has("AgeGrp", "Age (x)") && has(...TIME);

/** The Human Mortality Database names the country only in the title: `Italy, Life tables (period 5x1), Total`. */
export const isHmd = (has: Has): boolean =>
  has("Year") && has("Age") && ((has("lx", "Tx") && has("ex")) || (has("Female") && has("Total")));

/** Keeps the rows for both sexes, or of the UN's main variant, where a column offers such a choice. */
export function preferred(sheet: Sheet, column: number, wanted: RegExp): (cells: Cell[]) => boolean {
  if (column < 0) return () => true;
  const values = new Set<Cell | undefined>();
  sheet.each((cells) => values.add(cells[column]));
  const kept = new Set([...values].filter((cell) => wanted.test(textOf(cell))));
  if (kept.size > 0) return (cells) => kept.has(cells[column]);
  if (values.size === 1 && wanted === BOTH_SEXES) {
    sheet.note(
      `${sheet.name}: every row has ${quote([...values][0])} in ${quote(sheet.header[column])}, and is taken to hold for both sexes.`,
    );
  }
  return () => true;
}

export const ofBothSexes = (sheet: Sheet): ((cells: Cell[]) => boolean) =>
  preferred(sheet, sheet.column("sex", ["sex"]), BOTH_SEXES);

/** Undefined for a row of the UN's that is no country. */
function placeOfRow(sheet: Sheet): (cells: Cell[], line: number) => NamedPlace | undefined {
  const has: Has = (...headers) => sheet.find(...headers) >= 0;
  if (isUnLong(has) && !sheet.options.columns?.place) {
    const [code, iso3] = [sheet.find(...UN_CODE), sheet.find("ISO3_code", "ISO3 Alpha-code")];
    return (cells) => {
      const country = countryByNumber(Number(cells[code])) ?? findCountry(textOf(cells[iso3]));
      return country ? { name: country.name, within: "" } : undefined;
    };
  }
  if (sheet.delimiter !== " ") return placeReader(sheet);

  const [, name = sheet.options.place] =
    /^(.+?), (?:(?:Total|Civilian) Population, )?(?:Life tables|Population size|Exposure)/i.exec(sheet.title) ?? [];
  if (!name) sheet.fail(1, 0, 'the title does not name the country. Start it as in "Italy, Life tables".');
  const [oneSex] = /\b(Fem|M)ales\b/.exec(sheet.title) ?? [];
  if (oneSex)
    sheet.note(`${sheet.name}, line 1: the table is for ${oneSex.toLowerCase()}, and is taken to hold for both sexes.`);
  return () => ({ name: name as string, within: "" });
}

export function readLongByAge(sheet: Sheet, column: number, kind: "count" | "measure"): ByAgeTable {
  const age = sheet.column("age", AGE_HEADERS);
  const time = sheet.column("year", TIME);
  const isUn = isUnLong((...headers) => sheet.find(...headers) >= 0);
  const isBothSexes = ofBothSexes(sheet);
  const isMainVariant = preferred(sheet, sheet.find("Variant"), /^(medium|estimates)/i);
  const readPlace = placeOfRow(sheet);
  const optional = numberReader(sheet, [column], isUn || sheet.delimiter === " " ? "measure" : kind);
  const number = required(sheet, optional);

  const rows: AgeRow[] = [];
  const unused = { groups: [] as number[], others: [] as number[] };
  sheet.each((cells, line) => {
    const place = readPlace(cells, line);
    const when = textOf(cells[time]).replace("–", "-");
    // After a change of borders, that database has a year twice: 1990- and 1990+.
    const isOther = !isBothSexes(cells) || !isMainVariant(cells) || when.endsWith("-");
    if (!place || isOther) return void unused[place ? "others" : "groups"].push(line);
    const span = ageOfRow(sheet, cells, line, age);
    // It also has no value for an age that nobody reached.
    if (typeof span === "string" || (sheet.delimiter === " " && optional(cells, line, column) === null)) return;
    rows.push({ ...place, line, time: when.replace(/\+$/, ""), age: span, value: number(cells, line, column) });
  });

  const byPlace = [...groupBy(rows, keyOfPlace).values()];
  const timesOf = (own: AgeRow[]): string[] => unique(own.map((row) => row.time));
  const read = (when: When): { places: ByAge[]; passedOver: PassedOver[] } => {
    const otherYears: number[] = [];
    const places = byPlace.map((own) => {
      const times = timesOf(own);
      // A plain table with one year for a place offers no choice.
      const hasChoice = isUn || sheet.delimiter === " " || times.length > 1;
      const weights = hasChoice ? weightsFor(sheet, time, times, when) : new Map([[times[0] as string, 1]]);
      for (const row of own) if (!weights.has(row.time)) otherYears.push(row.line);
      const tables = [...weights].map(([kept, weight]) => ({
        weight,
        rows: inAgeOrder(
          sheet,
          age,
          own.filter((row) => row.time === kept),
          { values: [column] },
        ),
      }));
      return weighted(sheet, column, tables);
    });
    return {
      places,
      passedOver: [
        ...passedOver("regions and groups", "not a country", unused.groups),
        ...passedOver("other sexes and variants", "not needed", unused.others),
        ...passedOver("other years", `not needed for ${when.wanted}`, otherYears),
      ],
    };
  };
  return { times: timesOf(rows), read };
}

function weighted(sheet: Sheet, column: number, tables: { weight: number; rows: AgeRow[] }[]): ByAge {
  const rows = tables[0]?.rows ?? [];
  const { name, within, line } = rows[0] as AgeRow;
  const ages = rows.map((row) => row.age.from);
  const odd = tables.find((table) => table.rows.map((row) => row.age.from).join() !== ages.join())?.rows[0];
  if (odd)
    sheet.fail(
      odd.line,
      column,
      `${name} has other ages in ${list([odd.time, rows[0]?.time ?? ""])}. Give each year the same.`,
    );
  return {
    name,
    within,
    line,
    ages,
    lastAge: rows.at(-1)?.age.to,
    values: ages.map((_, index) =>
      tables.reduce((total, { weight, rows }) => total + weight * (rows[index]?.value ?? 0), 0),
    ),
    cellAt: (index) => [rows[index]?.line ?? line, column],
  };
}
