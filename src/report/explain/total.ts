// The total of a group of places.

import { unique } from "../../common/collections.ts";
import { list, percent, plural } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import type * as t from "../../tables/index.ts";
import type { InfectionColumns } from "../../tables/intervals.ts";
import type { Derivation } from "./derivation.ts";
import type { Workings } from "./workings.ts";

const MOST_TERMS = 4;

export type Term = InfectionColumns & Pick<Row<typeof t.summary>, "place" | "deaths" | "confirmed" | "population">;

interface Setting {
  /** Names the analysis and the method. */
  words: string;
  isCorrected: boolean;
  /** The address of a place's own derivation. */
  linkOf?(place: string): string;
}

export function deriveTotal(
  workings: Workings,
  total: Row<typeof t.groups>,
  rows: readonly Term[],
  { words, isCorrected, linkOf }: Setting,
): Derivation {
  const fixed = (value: number | null): string => value?.toFixed(0) ?? "none";
  const added = (valueIn: (row: Term) => number, digits = 0): string =>
    [
      ...rows.slice(0, MOST_TERMS).map((row) => valueIn(row).toFixed(digits)),
      ...(rows.length > MOST_TERMS ? ["…"] : []),
    ].join(" + ");
  const linesOf = (place: string): string =>
    list(unique(workings.countLines("deaths", place).map(({ line }) => String(line))), 2);
  const cells = (row: Omit<Term, "place">): string[] =>
    [row.deaths, row.infections, row.infections_lower, row.infections_upper].map(fixed);
  const table = [
    ["place", "line", "deaths", "infections", "lower", "upper"],
    ...rows.map((row) => [row.place, linesOf(row.place), ...cells(row)]),
    ["total", "", ...cells(total)],
  ];
  const infections = fixed(total.infections);
  return {
    title: `Group ${total.group}: ${plural(total.places, "place")} on ${total.first_date < total.date ? `${total.first_date} to ` : ""}${total.date} (${words})`,
    steps: [
      {
        title: "Each place is estimated from its own deaths",
        lines: [
          { source: `${workings.file("deaths")}, at the lines below` },
          { table, ...(linkOf && { links: [null, ...rows.map(({ place }) => linkOf(place)), null] }) },
        ],
      },
      {
        title: isCorrected
          ? "The estimates are added up, and the bounds are percentiles of that sum"
          : "The estimates are added up, and so are their bounds",
        lines: [
          isCorrected
            ? "The places share only a part of their error, so the interval is narrower than the sum of their bounds."
            : "All places move with one set of IFR limits, so they err the same way at once.",
          ...(rows.some((row) => row.infections_upper === null)
            ? ["A place without an upper bound adds its estimate to the total's."]
            : []),
        ],
      },
    ],
    sources: [],
    result: [
      `Infections: ${added((row) => row.infections)} = ${infections} (${fixed(total.infections_lower)} ${total.infections_upper === null ? "or more" : `to ${fixed(total.infections_upper)}`})`,
      `Deaths: ${added((row) => row.deaths)} = ${fixed(total.deaths)}`,
      ...(total.prevalence === null
        ? []
        : [`Prevalence: ${infections} ÷ ${fixed(total.population)} people = ${percent(total.prevalence, 4)}`]),
      ...(total.ratio === null
        ? []
        : [`Ratio: ${infections} ÷ ${fixed(total.confirmed)} confirmed cases = ${total.ratio.toFixed(3)}`]),
      ...(total.mean_ratio === null
        ? []
        : [
            `Mean of the places' ratios: (${added((row) => row.infections / (row.confirmed ?? 0), 3)}) ÷ ${total.places} = ${total.mean_ratio.toFixed(3)}`,
          ]),
    ],
  };
}
