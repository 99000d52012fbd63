// The regions in a file of counts: which of them are totals of others, and which are only another name for a place.
import { groupBy, lastOf, type NonEmpty, unique } from "../../common/collections.ts";
import { list } from "../../common/format.ts";
import { say } from "../../common/message.ts";
import { sum } from "../../common/statistics.ts";
import { readingHint } from "../../config/read-options.ts";
import { quote } from "../cells/grid.ts";
import { isTotalName, rankOf } from "../cells/words.ts";
import { countryNamed, findCountry, isAggregate } from "../places/countries.ts";
import type { RowGroup, TidyTable } from "../reader/kind.ts";
import { pathKey } from "../reader/levels.ts";
import { checkTotalRow, totalsAmong, valueBy } from "../reader/totals.ts";

/** Beside a named column of places, a column that was only recognised may be another name for the same, such as a code. */
export function dropOtherNames({ sheet, levels, groups }: TidyTable): void {
  const { place, region } = sheet.options.columns ?? {};
  if (!place || region || levels.group >= 0 || levels.place !== sheet.find(place)) return;
  if (rankOf(place) !== undefined || groups.every((one) => findCountry(one.place))) return;
  if ([...groupBy(groups, (one) => one.place).values()].some((own) => unique(own.map(pathKey)).length > 1)) return;
  for (const one of [...groups, levels]) one.regions = [];
}

const nameOf = ({ place, regions }: RowGroup): string => regions[0] ?? place;
const parentOf = ({ place, regions }: RowGroup): string =>
  regions[0] ? pathKey({ place, regions: regions.slice(1) }) : "";
export const isRegion = (name: string): boolean =>
  !isAggregate(name) && !(name.length === 3 ? findCountry(name) : countryNamed(name));

/** Where a place has a row for all ages beside its age groups, that row counts. */
const allAgesOf = (own: NonEmpty<RowGroup>): RowGroup[] =>
  own.filter((one) => one.age === "total" || own.every(({ age }) => age !== "total"));

/** Finds the rows that add up others. A row without a name is the total of those beside it, unless it is too small for that. */
export function markTotals(table: TidyTable): void {
  const { sheet, kind, levels } = table;
  const places = groupBy(table.groups, pathKey);
  const regions = [...places.values()].flatMap(allAgesOf).filter((one) => isRegion(nameOf(one)));
  const within = groupBy(regions, parentOf);

  for (const [key, own] of [...places].filter(([key]) => within.has(key))) {
    const [day, name] = [lastOf(own[0].times), nameOf(own[0])];
    const countOf = (some: RowGroup[] = []): number => sum(some.map((one) => valueBy(one, kind.values[0], day)));
    const isRest = countOf(allAgesOf(own)) < countOf(within.get(key)) / 2;
    for (const one of own) one.isTotal = !isRest && one.group !== null && pathKey(one.group) !== key;
    if (!isRest) continue;
    for (const one of own) one.regions = [`Rest of ${name}`, ...one.regions];
    const taken = `are too small to be totals. They are read as "Rest of ${name}", and others like them likewise.`;
    sheet.note("rest-of-region", `the rows without a name in ${name} ${taken}`, own[0].lines[0]);
  }

  const isAdded = levels.group >= 0;
  const inGroups = (rows: RowGroup[]): Map<string, RowGroup[]> =>
    groupBy(isAdded ? rows : [], (one) => pathKey(one.group ?? one));
  const byGroup = inGroups(regions.filter(({ isTotal }) => !isTotal));
  // A group's own row is used in place of its parts, whatever they are.
  const named = inGroups(table.groups.filter((one) => isTotalName(nameOf(one))));
  for (const [key, own] of byGroup) {
    const total = places.get(key) ?? named.get(key);
    if (total) checkTotalRow(table, total, own);
    if (places.has(key) || own.map(nameOf).some(isTotalName)) byGroup.delete(key);
  }
  const labelOf = (one: RowGroup): string => (isAdded && one.regions.slice(0, -1).join(", ")) || nameOf(one);
  const families = [...(isAdded ? byGroup : within).values()].map((own) => groupBy(own, labelOf));
  for (const total of totalsAmong(table, families, isAdded))
    for (const one of places.get(pathKey(total)) ?? [total]) one.isTotal = true;
}

/** Countries have life tables of their own, so their deaths cannot be added up before they are estimated. */
export function refuseGroupsOfCountries({ sheet, levels, groups }: TidyTable): void {
  if (levels.group < 0) return;
  const members = groups.flatMap(({ place, regions, group, lines }) => {
    const label = group?.regions[0] ?? group?.place ?? "";
    const country = [place, ...regions].map((name) => name !== label && countryNamed(name)).find(Boolean);
    return country && !findCountry(label) ? { country: country.name, label, line: lines[0] } : [];
  });
  // A country has many states, and some states share a name. But it lies in only one continent.
  const isInOne = [...groupBy(members, ({ country }) => country).values()].every(
    (own) => unique(own.map(({ label }) => label)).length === 1,
  );
  const countriesIn = (own: typeof members): string[] => unique(own.map(({ country }) => country));
  const shared = [...groupBy(members, ({ label }) => label).values()].find((own) => countriesIn(own).length > 1);
  if (!shared || !isInOne || members.length <= groups.length / 2) return;
  const [{ label, line }, countries] = [shared[0], countriesIn(shared)];
  const quoted = countries.slice(0, 2).map((name) => JSON.stringify(name));
  const example = `groups: { ${JSON.stringify(label)}: [${quoted.join(", ")}${countries.length > 2 ? ", …" : ""}] }`;
  const problem = say`${quote(label)} contains several countries, such as ${list(countries.slice(0, 2))}. Each needs its own life table, so their deaths cannot be added up. Leave out ${readingHint({ groupBy: sheet.nameOf(levels.group) })}. For the total of their estimates, give a project's analysis ${example}.`;
  sheet.fail(line, levels.group, problem);
}

/** Says that regions could be added up, if their places have no rows of their own. */
export function noteRegions({ sheet, levels, groups }: TidyTable): void {
  const outer = sheet.nameOf(levels.regions[1] ?? levels.place);
  if (levels.group >= 0 || levels.regions.length === 0 || !outer) return;
  const withOwnRow = new Set(groups.filter(({ regions }) => regions.length === 0).map(({ place }) => place));
  const apart = groups.filter(({ place, regions }) => regions.length > 0 && !withOwnRow.has(place));
  if (unique(apart.map(({ regions }) => regions.join())).length > 1)
    sheet.note(
      "regions-apart",
      say`each region is estimated apart. To add them up, use ${readingHint({ groupBy: outer })}.`,
    );
}
