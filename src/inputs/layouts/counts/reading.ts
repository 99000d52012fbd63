import { list } from "../../../common/format.ts";
import { quote } from "../../cells/grid.ts";
import type { Period } from "../../cells/periods.ts";
import type { Sheet } from "../../cells/sheet.ts";
import type { CountColumn } from "./count-columns.ts";
import type { Levels } from "./levels.ts";

interface Taken {
  levels: Levels;
  /** -1 in a wide file. */
  date: number;
  period: Period | undefined;
  counted: CountColumn[];
  age: number;
  population: number;
}

/** Which columns of a file of counts were taken, and as what, in one sentence. */
export function describeReading(sheet: Sheet, { levels, date, period, counted, age, population }: Taken): string {
  const { place, where = {} } = sheet.options;
  const named = (column: number): string => quote(sheet.header[column]);
  const path = [...levels.regions, ...(place ? [] : [levels.place])].filter((column) => column >= 0).map(named);
  const conditions = Object.entries(where).map(
    ([header, values]) => `${quote(header)} is ${[values].flat().map(quote).join(" or ")}`,
  );
  const parts = [
    path.length > 0 ? `places from ${path.join(" in ")}${place ? ` in ${place}` : ""}` : `all of ${place}`,
    levels.group >= 0 && `added up by ${named(levels.group)}`,
    `dates from ${date < 0 ? "the header" : named(date)}${period ? ` as the last day of each ${period}` : ""}`,
    ...counted.map(({ measure, header, kind }) => {
      const how = kind === "daily" && period ? `new in each ${period}` : kind;
      return `${measure} ${header ? `from ${quote(header)} ` : ""}as ${how}`;
    }),
    age >= 0 && `ages from ${named(age)}`,
    population >= 0 && `populations from ${named(population)}`,
    conditions.length > 0 && `only where ${list(conditions)}`,
  ];
  return parts.filter(Boolean).join(", ");
}
