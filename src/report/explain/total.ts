// The total of a group of places.

import { traitsOf } from "../../analysis/describe.ts";
import type { CellRef, Find, Term } from "../../analysis/terms.ts";
import { call, cell } from "../../analysis/terms.ts";
import { unique } from "../../common/collections.ts";
import { list, percent, plural } from "../../common/format.ts";
import type { Row, TableSpec } from "../../engine/table.ts";
import type { MethodSettings } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import type { InfectionColumns } from "../../tables/intervals.ts";
import { countLines } from "../../tables/steps.ts";
import { equation, of } from "./arithmetic.ts";
import type { Derivation } from "./derivation.ts";
import { equationText } from "./derivation.ts";
import type { Workings } from "./workings.ts";

/** Some rows of table summary, scenarios or methods. */
export interface Members {
  spec: TableSpec;
  where: Record<string, string>;
  places: string[];
  isCorrected: boolean;
}

export const PERCENTILE_WORDS =
  "The places share only a part of their error. So this bound is a percentile of their sum, which the pipeline works out from 20,000 fixed points. It is not the sum of their bounds.";

/** How a cell of a group's row comes from its places. Undefined for a date, and for a bound that is a percentile. */
export function totalTerm(own: CellRef, { spec, where, places, isCorrected }: Members, find: Find): Term | undefined {
  const ofPlaces = (column: string, place: string | string[] = places): Term =>
    column === "deaths" || column === "population"
      ? cell(t.summary, { place }, column)
      : cell(spec, { ...where, place }, column);
  const [, isMean, measure = own.column, bound = ""] =
    /^(mean_)?(infections|prevalence|ratio)(_lower|_upper)?$/.exec(own.column) ?? [];
  const divisor = measure === "ratio" ? "confirmed" : "population";
  if (isMean)
    return call(
      "mean",
      ...places.map((place) => call("/", ofPlaces(`infections${bound}`, place), ofPlaces(divisor, place))),
    );
  if (measure === "prevalence" || measure === "ratio")
    return call("/", { ...own, column: `infections${bound}` }, { ...own, column: divisor });
  if (measure === "places") return call("count", ofPlaces("deaths"));
  if (measure === "doubtful") {
    const doubtful = find(t.undercount, { place: places, doubtful: true }).map(({ place }) => place);
    return call("sum", ofPlaces("infections", doubtful));
  }
  if (measure.endsWith("date")) return undefined;
  if (!bound || !isCorrected) return call("sum", ofPlaces(own.column));
  // A place without deaths is a constant. If only one other is left, its own bound is used.
  const varying = find(t.summary, { place: places }).flatMap(({ place, deaths }) => (deaths > 0 ? place : []));
  if (varying.length > 1) return undefined;
  const constant = places.filter((place) => !varying.includes(place));
  return call("sum", ofPlaces(own.column, varying), ofPlaces("infections", constant));
}

type Place = InfectionColumns & Pick<Row<typeof t.summary>, "place" | "deaths" | "confirmed">;

/** The whole row at once, for `explain`. */
export function deriveTotal(
  workings: Workings,
  total: Row<typeof t.groups>,
  places: readonly Place[],
  settings: MethodSettings,
  words: string,
): Derivation {
  const fixed = (value: number | null): string => value?.toFixed(0) ?? "none";
  const cells = (row: Omit<Place, "place">): string[] =>
    [row.deaths, row.infections, row.infections_lower, row.infections_upper].map(fixed);
  const linesOf = (place: string): string =>
    list(unique(workings.find(countLines, { of: place, input: "deaths" }).map(({ line }) => String(line))), 2);
  const table = [
    ["place", "line", "deaths", "infections", "lower", "upper"],
    ...places.map((row) => [row.place, linesOf(row.place), ...cells(row)]),
    ["total", "", ...cells(total)],
  ];
  const infections = fixed(total.infections);
  const added = places.slice(0, 5).map((row, at) => (at < 4 ? fixed(row.infections) : "…"));
  const ratios = places.map((row) => row.infections / (row.confirmed ?? 0));
  const result = [
    `Infections: ${places.length > 1 ? `${added.join(" + ")} = ` : ""}${infections} (${fixed(total.infections_lower)} ${total.infections_upper === null ? "or more" : `to ${fixed(total.infections_upper)}`})`,
    total.prevalence !== null &&
      `Prevalence: ${infections} ÷ ${fixed(total.population)} people = ${percent(total.prevalence, 4)}`,
    total.ratio !== null &&
      `Ratio: ${infections} ÷ ${fixed(total.confirmed)} confirmed cases = ${total.ratio.toFixed(3)}`,
    total.mean_ratio !== null &&
      places.length > 1 &&
      equationText(equation("Mean of the places' ratios", of("mean", ratios))),
  ];
  const unbounded = places.some((row) => row.infections_upper === null)
    ? " A place without an upper bound adds its estimate."
    : "";
  return {
    title: `Group ${total.group}: ${plural(total.places, "place")} on ${unique([total.first_date, total.date]).join(" to ")} (${words})`,
    steps: [
      {
        title: "Each place is estimated from its own deaths",
        lines: [{ source: `${workings.file("deaths")}, at the lines below` }, { table }],
      },
      { title: "The estimates are added up", lines: [traitsOf(settings).total + unbounded] },
    ],
    ends: {},
    result: result.filter((line) => line !== false),
    flags: [],
  };
}
