// Who a row is: its whole path, such as county, state and country.
import { groupBy, unique } from "../../../common/collections.ts";
import { optionHint } from "../../../config/read-options.ts";
import { type Cell, quote, textOf } from "../../cells/grid.ts";
import type { Sheet } from "../../cells/sheet.ts";
import { findCountry } from "../../places/countries.ts";
import { isCountryHeader, PLACE_HEADERS, REGION_HEADERS, rankOf } from "./known.ts";
import { type Path, readName, type Series } from "./series.ts";

/** Positions of columns; -1 for one that the sheet lacks. */
export interface Levels {
  /** The outermost level, which may be a country. */
  place: number;
  /** The smallest first. */
  regions: number[];
  code: number;
  group: number;
}

/** The headers by which a layout knows each level. */
export interface KnownLevels {
  place: readonly string[];
  region: readonly string[];
  code: readonly string[];
}

export const PLAIN_LEVELS: KnownLevels = {
  place: PLACE_HEADERS,
  region: [...REGION_HEADERS, "region"],
  code: ["iso3", "iso_code", "iso", "iso2", "country_code", "code"],
};

export function levelsOf(sheet: Sheet, known: KnownLevels): Levels {
  const { columns = {}, groupBy: grouped } = sheet.options;
  const rank = (column: number): number | undefined => rankOf(textOf(sheet.header[column]));
  const taken = Object.values(columns).map((header) => sheet.find(header));
  const free = (headers: readonly string[]): number[] =>
    unique(headers.map((header) => sheet.find(header))).filter((column) => column >= 0 && !taken.includes(column));

  let place = columns.place ? sheet.column("place", []) : (free(known.place)[0] ?? -1);
  let regions = free(known.region);
  if (columns.region) {
    const named = sheet.column("region", []);
    regions = [named, ...regions.filter((column) => (rank(column) ?? 0) > (rank(named) ?? 0))];
  }

  // A named column of counties or states lies within whatever larger places the file has.
  const own = columns.place ? rank(place) : undefined;
  if (own !== undefined) {
    const inner = regions.filter((column) => taken.includes(column) || (rank(column) ?? 0) < own);
    const outer = regions.filter((column) => !inner.includes(column) && own === 0 && rank(column) === 1);
    const country = free(known.place).find((column) => isCountryHeader(textOf(sheet.header[column]))) ?? -1;
    const isNested = outer.length > 0 || country >= 0;
    regions = isNested ? [...inner, place, ...outer] : inner;
    if (isNested) place = country;
  }

  // A bare `code` column is as likely to hold the file's own numbering as ISO codes.
  const found = columns.code ? sheet.column("code", []) : (free(known.code)[0] ?? -1);
  const isIso = Boolean(columns.code) || found !== sheet.find("code");
  if (place < 0 && !sheet.options.place && found >= 0 && (isIso || regions.length === 0)) place = found;
  if (place < 0 && !sheet.options.place && !columns.region && regions.at(-1) === sheet.find("region"))
    place = regions.pop() ?? -1;
  const code = columns.code || (isIso && !columns.place) ? found : -1;
  return {
    place,
    regions: regions.filter((column) => column !== place),
    code,
    group: grouped ? sheet.find(grouped) : -1,
  };
}

export const columnsOfLevels = ({ place, regions, code, group }: Levels): number[] =>
  unique([...regions, place, code, group]).filter((column) => column >= 0);

/** The header of the column of places, if there is just one. */
export function soleLevel(sheet: Sheet, { place, regions }: Levels): string | undefined {
  const [column, ...others] = [...regions, place].filter((one) => one >= 0);
  return column !== undefined && others.length === 0 ? textOf(sheet.header[column]) : undefined;
}

export type Identity = Pick<Series, "place" | "region" | "regions" | "code" | "group">;

/** COVerAGE-DB and others write this for a whole country. */
const WHOLE = /^all$/i;

export function identityOf(sheet: Sheet, cells: Cell[], line: number, levels: Levels): Identity {
  const nameIn = (column: number): string[] =>
    textOf(cells[column]) === "" || (levels.place >= 0 && WHOLE.test(textOf(cells[column])))
      ? []
      : [readName(sheet, cells, line, column)];
  const place = sheet.options.place ?? (levels.place < 0 ? "" : readName(sheet, cells, line, levels.place));
  const regions = levels.regions.flatMap(nameIn);
  if (place === "" && regions.length === 0) readName(sheet, cells, line, levels.regions[0] ?? 0);

  let group: Path | null = null;
  const level = levels.regions.indexOf(levels.group);
  if (level >= 0) group = { place, regions: levels.regions.slice(level).flatMap(nameIn) };
  else if (levels.group >= 0 && levels.group === levels.place) group = { place, regions: [] };
  else if (levels.group >= 0) {
    const name = readName(sheet, cells, line, levels.group);
    const isInCountry = Boolean(sheet.options.place) || isCountryHeader(textOf(sheet.header[levels.place]));
    group = isInCountry ? { place, regions: [name] } : { place: name, regions: [] };
    regions.push(name);
  }
  return { place, region: regions.join(", "), regions, code: textOf(cells[levels.code]), group };
}

/** `place` is for a file of one place. Over a column of several, it would make them one. */
export function refuseSeveralPlaces(sheet: Sheet, levels: Levels): void {
  if (!sheet.options.place || levels.place < 0) return;
  let first: string | undefined;
  sheet.each((cells, line) => {
    const name = textOf(cells[levels.place]);
    first ??= name;
    if (name === first) return;
    const fix = `Leave out ${optionHint("place", sheet.options.place as string)}, or keep the rows of one.`;
    sheet.fail(line, levels.place, `the file names several places, such as ${quote(first)} and ${quote(name)}. ${fix}`);
  });
}

/** Beside a named column of places, a column that was only recognised may be another name for the same, such as a code. */
export function dropOtherNames(sheet: Sheet, levels: Levels, series: Series[]): Levels {
  const { place, region } = sheet.options.columns ?? {};
  if (!place || region || levels.group >= 0 || levels.place !== sheet.find(place)) return levels;
  if (rankOf(place) !== undefined || series.every((one) => findCountry(one.place))) return levels;
  const isOneToOne = [...groupBy(series, (one) => one.place).values()].every(
    (own) => unique(own.map((one) => one.region)).length === 1,
  );
  if (!isOneToOne) return levels;
  for (const one of series) Object.assign(one, { region: "", regions: [] });
  return { ...levels, regions: [] };
}

/** Says that regions could be added up, if their places have no rows of their own. */
export function noteRegions(sheet: Sheet, levels: Levels, series: readonly Series[]): void {
  const outer = levels.regions[1] ?? levels.place;
  if (levels.group >= 0 || levels.regions.length === 0 || outer < 0) return;
  const withOwnRow = new Set(series.filter(({ region }) => region === "").map(({ place }) => place));
  const regions = series.filter(({ place, region }) => region !== "" && !withOwnRow.has(place));
  if (unique(regions.map(({ region }) => region)).length < 2) return;
  sheet.note(
    `${sheet.name}: each region is estimated apart. To add them up, use ${optionHint("groupBy", textOf(sheet.header[outer]))}.`,
  );
}
