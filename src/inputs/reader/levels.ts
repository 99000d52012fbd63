// Who a row is: its whole path, such as county, state and country.
import { unique } from "../../common/collections.ts";
import { say } from "../../common/message.ts";
import { type ColumnRole, readingHint } from "../../config/read-options.ts";
import { type Cell, quote, textOf } from "../cells/grid.ts";
import type { Sheet } from "../cells/sheet.ts";
import { isCountryHeader, rankOf } from "../cells/words.ts";
import { type Country, countryByNumber, findCountry, foldName, placeKey } from "../places/countries.ts";
import type { Identity, Kind, Levels, Path, Roles } from "./kind.ts";

/** Equal for all spellings of one path. */
export const pathKey = ({ place, regions }: Path): string =>
  JSON.stringify([placeKey(place), foldName(regions.join(", "))]);

export const pathLabel = ({ place, regions }: Path): string => [...regions, place].filter(Boolean).join(", ");

/** The columns in `unused` are no level, whatever they are called. */
export function levelsOf(sheet: Sheet, kind: Kind, knownAs: (role: ColumnRole) => string[], unused: number[]): Levels {
  const { columns = {}, groupBy: grouped } = sheet.options;
  const rank = (column: number): number | undefined => rankOf(sheet.nameOf(column));
  const named = (role: ColumnRole): number[] =>
    [sheet.column(role, [])].filter((column) => column >= 0 && !unused.includes(column));
  const taken = [...unused, ...sheet.findAll(kind.isEstimated ? Object.values(columns) : [])];
  // In the files beside the counts, places that the user named are not looked for within others.
  const isSettled = (role: ColumnRole): boolean =>
    !kind.isEstimated && Boolean(columns.place ?? (role === "region" && columns.region));
  const isFree = (column: number): boolean => column >= 0 && !taken.includes(column);
  const free = (role: ColumnRole): number[] =>
    isSettled(role) ? [] : unique(sheet.findAll(knownAs(role))).filter(isFree);
  if (!kind.keys.includes("place")) return { place: -1, regions: [], code: -1, group: -1 };

  let place = named("place")[0] ?? free("place")[0] ?? -1;
  let regions = free("region");
  for (const own of named("region"))
    regions = [own, ...regions.filter((column) => (rank(column) ?? 0) > (rank(own) ?? 0))];

  // A named column of counties or states lies within whatever larger places the file has.
  const own = columns.place && kind.isEstimated ? rank(place) : undefined;
  if (own !== undefined) {
    const inner = regions.filter((column) => taken.includes(column) || (rank(column) ?? 0) < own);
    const outer = regions.filter((column) => !inner.includes(column) && own === 0 && rank(column) === 1);
    const country = free("place").find((column) => isCountryHeader(sheet.nameOf(column))) ?? -1;
    const isNested = outer.length > 0 || country >= 0;
    regions = isNested ? [...inner, place, ...outer] : inner;
    if (isNested) place = country;
  }

  // A bare `code` column is as likely to hold the file's own numbering as ISO codes.
  const found = named("code")[0] ?? free("code")[0] ?? -1;
  const isIso = Boolean(columns.code) || found !== sheet.find("code");
  if (place < 0 && !sheet.options.place && found >= 0 && (isIso || regions.length === 0)) place = found;
  if (place < 0 && !sheet.options.place && !columns.region && regions.at(-1) === sheet.find("region"))
    place = regions.pop() ?? -1;
  const code = columns.code || (isIso && !columns.place) ? found : -1;
  const group = grouped && kind.isEstimated ? sheet.need(grouped, "to group by") : -1;
  return { place, regions: regions.filter((column) => column !== place), code, group };
}

export const columnsOfLevels = ({ place, regions, code, group }: Levels): number[] =>
  unique([...regions, place, code, group]).filter((column) => column >= 0);

function readName(sheet: Sheet, cells: Cell[], line: number, column: number): string {
  const name = textOf(cells[column]).replace(/\s+/g, " ");
  if (name === "") sheet.fail(line, column, "the place has no name. Fill it in on every row.");
  if (name.length > 200)
    sheet.fail(line, column, `${quote(name)}… is too long for a name. Look for a stray quotation mark.`);
  // A slice would keep the whole piece of text that it was cut from in memory.
  return Buffer.from(name).toString();
}

/** The place of a file without a column of places: from its title, or from the reading. */
function placeOfFile({ sheet, layout, levels }: Roles): string | undefined {
  if (!layout.title || columnsOfLevels(levels).length > 0) return sheet.options.place;
  const title = sheet.grid.head[0]?.cells.map(textOf).join(sheet.grid.delimiter ?? " ") ?? "";
  const [, name = sheet.options.place, sex] = layout.title.exec(title) ?? [];
  if (sex) sheet.note("one-sex", `the table is for ${sex.toLowerCase()}, and is used for both sexes.`, 1);
  return name ?? sheet.fail(1, -1, say`the title names no country. Name it with ${readingHint({ place: "NAME" })}.`);
}

/** Reads who a row is. Undefined for a row that is no country, in a layout that keeps only those. */
export function identityReader(roles: Roles): (cells: Cell[], line: number) => Identity | undefined {
  const { sheet, levels, layout, kind } = roles;
  const fixed = placeOfFile(roles);
  const codes = sheet.options.columns?.place ? [] : sheet.findAll(layout.countryCodes);
  const isGeneric = !sheet.options.columns?.region && levels.place >= 0 && levels.place === sheet.find("place");
  let first: string | undefined;

  // COVerAGE-DB and others write "All" for a whole country.
  const whole = levels.place >= 0 || !kind.isEstimated ? /^(all)?$/i : /^$/;
  const countryOf = (code?: Cell): Country | null => countryByNumber(Number(code)) ?? findCountry(textOf(code));

  return (cells, line) => {
    const nameIn = (at: number): string[] => (whole.test(textOf(cells[at])) ? [] : [readName(sheet, cells, line, at)]);
    const country = codes.map((column) => countryOf(cells[column])).find(Boolean);
    if (codes.length > 0 && layout.onlyCountries && !country) return undefined;
    const isFixed = levels.place < 0 || (fixed !== undefined && kind.isEstimated);
    const place = country?.name ?? (isFixed ? (fixed ?? "") : readName(sheet, cells, line, levels.place));
    const regions = levels.regions.flatMap(nameIn);
    if (place === "" && regions.length === 0 && levels.regions.length > 0)
      readName(sheet, cells, line, levels.regions[0] ?? 0);
    const code = textOf(cells[levels.code]);

    if (!kind.isEstimated) {
      const path = unique([...regions, place]).filter(Boolean);
      // A column that is just called "place" is the smallest level, unless it holds a country.
      if (isGeneric && !findCountry(place)) path.unshift(path.pop() as string);
      return { place: path[1] ?? path[0] ?? "", regions: path.length > 1 ? path.slice(0, 1) : [], code, group: null };
    }
    // The reading's `place` is for a file of one place. Over a column of several, it would make them one.
    first ??= textOf(cells[levels.place]);
    if (fixed && textOf(cells[levels.place]) !== first) {
      const fix = say`Leave out ${readingHint({ place: fixed })}, or keep the rows of one.`;
      sheet.fail(line, levels.place, say`the file has several places, such as ${quote(first)} and this one. ${fix}`);
    }

    const level = levels.regions.indexOf(levels.group);
    if (levels.group < 0) return { place, regions, code, group: null };
    const outer = level < 0 ? [] : levels.regions.slice(level).flatMap(nameIn);
    if (level >= 0 || levels.group === levels.place) return { place, regions, code, group: { place, regions: outer } };
    const name = readName(sheet, cells, line, levels.group);
    const isInCountry = Boolean(fixed) || isCountryHeader(sheet.nameOf(levels.place));
    const group = isInCountry ? { place, regions: [name] } : { place: name, regions: [] };
    return { place, regions: [...regions, name], code, group };
  };
}
