import { list } from "../../common/format.ts";
import { quote } from "../cells/grid.ts";
import type { TidyTable } from "./kind.ts";

/** Which columns were taken, and as what, in one sentence. */
export function describeReading({ sheet, kind, layout, levels, at, period, counted, groups }: TidyTable): string {
  const { place, where = {}, sum = [], counts, unit = layout.unit } = sheet.options;
  const named = (column: number): string =>
    column < 0 || column >= sheet.width ? "the header" : quote(sheet.nameOf(column));
  const outer = place && kind.isEstimated ? -1 : levels.place;
  const path = [...levels.regions, outer].filter((column) => column >= 0).map(named);
  const kept = Object.entries(where).map(
    ([name, labels]) => `${quote(name)} is ${[labels].flat().map(quote).join(" or ")}`,
  );
  const values = kind.values
    .filter((role) => groups[0]?.values[role])
    .map((role) => {
      const how = counted.find((column) => column.role === role)?.kind;
      const from = at[role] < 0 || sheet.turned ? "" : ` from ${named(at[role])}`;
      return `${role}${from}${how ? ` as ${how === "daily" && period ? `new in each ${period}` : how}` : ""}`;
    });
  const times =
    kind.time && groups[0]?.times[0] && `${kind.time === "year" ? "years" : "dates"} from ${named(at[kind.time])}`;
  const parts = [
    path.length > 0 ? `places from ${path.join(" in ")}${place ? ` in ${place}` : ""}` : place && `all of ${place}`,
    levels.group >= 0 && `added up by ${named(levels.group)}`,
    times && `${times}${period ? ` as the last day of each ${period}` : ""}`,
    ...(counts === "rows" ? [`a row for each of the ${kind.values[0]}`] : values),
    unit && !kind.accumulates && `in ${unit}`,
    at.age >= 0 && `ages from ${named(at.age)}`,
    kind.isEstimated && at.population >= 0 && `populations from ${named(at.population)}`,
    kept.length > 0 && `only where ${list(kept)}`,
    sum.length > 0 && `${kind.sexes === "mean" ? "averaged" : "summed"} over ${list(sum.map(quote))}`,
  ];
  return parts.filter(Boolean).join(", ");
}
