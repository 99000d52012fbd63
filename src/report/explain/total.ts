// The sum of several places' estimates.
import { type Summable, totalOf } from "../../analysis/total.ts";
import { unique } from "../../common/collections.ts";
import { list, percent, plural } from "../../common/format.ts";
import { mean } from "../../common/statistics.ts";
import type { Derivation } from "./derivation.ts";
import type { Workings } from "./workings.ts";

const MOST_TERMS = 4;

export type Term = Summable & { place: string; date: string };

/** `setting` names the analysis and the method. `linkOf` gives the address of a place's own derivation. */
export function deriveTotal(
  workings: Workings,
  rows: readonly Term[],
  setting: string,
  linkOf?: (place: string) => string,
): Derivation {
  const total = totalOf(rows);
  const fixed = (value: number | null): string => value?.toFixed(0) ?? "none";
  const added = (valueIn: (row: Term) => number, digits = 0): string =>
    [
      ...rows.slice(0, MOST_TERMS).map((row) => valueIn(row).toFixed(digits)),
      ...(rows.length > MOST_TERMS ? ["…"] : []),
    ].join(" + ");
  const linesOf = (place: string): string =>
    list(unique(workings.countLines("deaths", place).map(({ line }) => String(line))), 2);
  const table = [
    ["place", "line", "deaths", "infections", "lower", "upper"],
    ...rows.map((row) => [
      row.place,
      linesOf(row.place),
      ...[row.deaths, row.infections, row.infections_lower, row.infections_upper].map(fixed),
    ]),
    ["sum", "", ...[total.deaths, total.infections, total.infections_lower, total.infections_upper].map(fixed)],
  ];

  const ratioOf = (row: Term): number => row.infections / (row.confirmed ?? 0);
  const dates = unique(rows.map(({ date }) => date)).sort();
  const infections = fixed(total.infections);
  return {
    title: `${plural(rows.length, "place")} on ${dates.length > 1 ? `${dates[0]} to ` : ""}${dates.at(-1)} (${setting})`,
    steps: [
      {
        title: "Each place is estimated from its own deaths",
        lines: [
          { source: `${workings.file("deaths")}, at the lines below` },
          { table, ...(linkOf && { links: [null, ...rows.map(({ place }) => linkOf(place)), null] }) },
        ],
      },
      {
        title: "The estimates are added up, and so are their bounds",
        lines: [
          "That takes all places to err the same way at once. They share only part of their error, so the interval is on the wide side.",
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
      ...(total.population
        ? [
            `Prevalence: ${infections} ÷ ${fixed(total.population)} people = ${percent(total.infections / total.population, 4)}`,
          ]
        : []),
      ...(total.confirmed
        ? [
            `Ratio: ${infections} ÷ ${fixed(total.confirmed)} confirmed cases = ${(total.infections / total.confirmed).toFixed(3)}`,
          ]
        : []),
      ...(rows.every((row) => row.confirmed)
        ? [
            `Mean of the places' ratios: (${added(ratioOf, 3)}) ÷ ${rows.length} = ${mean(rows.map(ratioOf)).toFixed(3)}`,
          ]
        : []),
    ],
  };
}
