// One place's estimate on one day, from its source lines to its bounds.
import { unique } from "../../common/collections.ts";
import { cellText, percent } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { Row } from "../../engine/table.ts";
import { type MethodSettings, methodLabel } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import type { countLines } from "../../tables/steps.ts";
import { calibratedSteps, type Update } from "./calibrated.ts";
import { distributionSteps, type Estimate, NO_DEATHS_STEP, perDeathStep, undercountStep } from "./corrected.ts";
import { type Derivation, exact, type Line, type Step } from "./derivation.ts";
import { linearSteps } from "./linear.ts";
import type { Workings } from "./workings.ts";

export type CountLine = Pick<Row<typeof countLines>, "role" | "name" | "line" | "count" | "is_daily">;

export interface Subject {
  analysis: string;
  scenario?: string | undefined;
  methodSettings: MethodSettings;
  place: Row<typeof t.estimatedPlaces>;
  estimate: Estimate;
  deathLines: CountLine[];
  /** The confirmed cases that the estimate is compared with, which a lag takes from an earlier day. */
  cases: { date: string; count: number | null; lines: CountLine[] };
  /** Undefined unless a survey updates the place. */
  update?: Update | undefined;
}

function countSource(workings: Workings, parts: readonly CountLine[], what: string, date: string): Line[] {
  const [first] = parts;
  if (!first) return [];
  return [
    { source: `${workings.file(first.role)}, ${first.is_daily ? `daily ${what} added up to` : `${what} of`} ${date}` },
    { table: parts.map(({ line, name, count }) => [`line ${line}: ${name}`, cellText(count)]), hasHeader: false },
    ...(parts.length > 1 ? [`sum: ${sum(parts.map(({ count }) => count ?? 0))}`] : []),
  ];
}

function modelSteps(workings: Workings, { methodSettings, place, estimate, update }: Subject): Step[] {
  if (!methodSettings.corrected) return linearSteps(workings, place, estimate.deaths, methodSettings.choices[0]);
  const start = [perDeathStep(workings, place.place), undercountStep(workings, place, estimate.date)];
  if (estimate.deaths === 0) return [...start, NO_DEATHS_STEP];
  return [
    ...start,
    ...(update ? calibratedSteps(workings, place, estimate, update) : distributionSteps(workings, place, estimate)),
  ];
}

export const settingOf = (analysis: string, scenario: string | undefined, method: string): string =>
  `analysis ${analysis}, ${scenario ? `scenario ${scenario}, ` : ""}method ${method}`;

export function deriveEstimate(workings: Workings, subject: Subject): Derivation {
  const { analysis, scenario, methodSettings, place, estimate, cases } = subject;
  const { date, deaths, infections } = estimate;
  const { mapping, split } = methodSettings.choices[0];
  const method = methodSettings.corrected
    ? labelOfSettings(methodSettings)
    : methodLabel(mapping, workings.of(t.deathShares, place.place)[0]?.split ?? split);
  const inAll =
    methodSettings.corrected || place.recorded === 1
      ? []
      : [`${deaths} ÷ ${exact(place.recorded)} recorded = ${exact(deaths / place.recorded)} deaths in all`];

  const sets = workings.sets.filter(({ name }) => methodSettings.choices.some(({ ifr }) => ifr === name));
  const others = [
    ...workings.lines.ofPlace(place).filter(({ input }) => input !== "deaths" && input !== "cases"),
    ...sets.flatMap(workings.lines.ofSet),
  ];
  const central = infections.toFixed(0);
  const upper = estimate.infections_upper === null ? "or more" : `to ${estimate.infections_upper.toFixed(0)}`;
  return {
    title: `${place.place} on ${date} (${settingOf(analysis, scenario, method)})`,
    steps: [
      { title: "Deaths", lines: [...countSource(workings, subject.deathLines, "deaths", date), ...inAll] },
      ...modelSteps(workings, subject),
    ],
    sources: [
      ...countSource(workings, cases.count === null ? [] : cases.lines, "confirmed cases", cases.date),
      ...unique(others.map(({ input, text }) => `${input}: ${text}`)).map((source) => ({ source })),
    ],
    result: [
      `Infections: ${central} (${estimate.infections_lower.toFixed(0)} ${upper})`,
      ...(place.population
        ? [
            `Prevalence: ${central} ÷ ${place.population.toFixed(0)} people = ${percent(infections / place.population, 4)}`,
          ]
        : []),
      ...(cases.count
        ? [
            `Ratio: ${central} ÷ ${cases.count} confirmed cases${cases.date === date ? "" : ` of ${cases.date}`} = ${(infections / cases.count).toFixed(3)}`,
          ]
        : []),
    ],
    flags: workings.of(t.flags, place.place).map(({ flag, detail }) => `Flag ${flag}, as of ${place.date}: ${detail}`),
  };
}
