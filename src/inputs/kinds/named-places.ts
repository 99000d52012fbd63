// What the files beside those of counts share: a place's name, its values by age, and values with limits.
import { groupBy } from "../../common/collections.ts";
import { type AgeRow, type AgeSpan, inAgeOrder } from "../cells/ages.ts";
import { PLACE_HEADERS, REGION_HEADERS } from "../cells/words.ts";
import { overlapIn } from "../reader/keys.ts";
import { cellAt, type RowGroup, type TidyTable } from "../reader/kind.ts";
import { pathKey } from "../reader/levels.ts";

export interface NamedPlace {
  name: string;
  /** The larger place that it lies in; empty if the row gives none. */
  within: string;
}

export type Bounded = { central: number; lower: number | null; upper: number | null };

export const PLACES = { place: ["place", ...PLACE_HEADERS, "iso3"], region: REGION_HEADERS };

export const namedPlace = ({ place, regions: [region] }: RowGroup): NamedPlace => ({
  name: region ?? place,
  within: region ? place : "",
});

export interface AgeValue extends AgeRow {
  column: number;
  time: string;
  value: number | null;
  group: RowGroup;
}

/** Each place's values by age, at all of its times. Rows for all ages together, or of unknown age, are not among them. */
export function ageValuesByPlace({ groups, kind }: TidyTable): (NamedPlace & { line: number; values: AgeValue[] })[] {
  const aged = groups.filter(({ age }) => typeof age === "object");
  return [...groupBy(aged, pathKey).values()].map((own) => ({
    ...namedPlace(own[0]),
    line: own[0].lines.reduce((a, b) => Math.min(a, b)),
    values: own.flatMap((group) =>
      group.times.map((time, index) => {
        const [line, column] = cellAt(group, index);
        const value = group.values[kind.values[0]]?.[index] ?? null;
        return { age: group.age as AgeSpan, line, column, time, value, group };
      }),
    ),
  }));
}

/** One table of a place, in order of age. Every value must be there, and be zero or more. */
export function wholeTable(table: TidyTable, values: readonly AgeValue[]): (AgeValue & { value: number })[] {
  return inAgeOrder(table.sheet, values, overlapIn(table)).map((row) => {
    const { value, line, column } = row;
    if (value !== null && value >= 0) return { ...row, value };
    return table.sheet.fail(line, column, `the value is ${value === null ? "missing" : "negative"}. Correct it.`);
  });
}

/** A value with its limits, which are null if the file has none. Published limits are rounded apart, by up to `slack`. */
export function withLimits({ sheet, kind, at }: TidyTable, group: RowGroup, index: number, slack = 0): Bounded {
  const [central = null, lower = null, upper = null] = kind.values.map((role) => group.values[role]?.[index]);
  const [line, column] = cellAt(group, index);
  if (central === null) return sheet.fail(line, column, "the value is missing. Fill it in.");
  if (!kind.isList && (lower === null) !== (upper === null))
    sheet.fail(line, lower === null ? at.upper : at.lower, "this limit has no partner. Give both limits, or neither.");
  if ((lower ?? central) > central + slack || (upper ?? central) < central - slack)
    sheet.fail(line, column, `${central} must lie between its lower and upper limits, ${lower} and ${upper}.`);
  if (!kind.accumulates && (lower ?? central) < 0) sheet.fail(line, column, "a rate cannot be negative. Correct it.");
  return { central, lower, upper };
}
