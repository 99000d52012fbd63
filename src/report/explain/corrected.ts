// The steps of the method `corrected`. `calibrated` shares all but the distribution.

import { undercountFinder } from "../../analysis/evidence.ts";
import { itemAt } from "../../common/collections.ts";
import { exp } from "../../common/maths.ts";
import type { Row } from "../../engine/table.ts";
import { MODEL_ERROR, varianceOf } from "../../model/corrected.ts";
import { Z_95 } from "../../model/normal.ts";
import * as t from "../../tables/index.ts";
import { exact, type Step } from "./derivation.ts";
import type { Workings } from "./workings.ts";

/** The estimate of one day, with that day's confirmed cases. */
export type Estimate = Pick<
  Row<typeof t.estimates>,
  "date" | "deaths" | "infections" | "infections_lower" | "infections_upper"
> & { confirmed: number | null };

export function perDeathStep(workings: Workings, place: string): Step {
  const choices = workings.of(t.pooledChoices, place);
  const referenceOf = (set: string): unknown => workings.sets.find(({ name }) => name === set)?.reference;
  const rows = choices.map(({ ifr_set, mapping, split, per_death }) => [
    ifr_set,
    mapping === "none" ? mapping : `${mapping}, from ${referenceOf(ifr_set)}`,
    split,
    exact(per_death),
  ]);
  const mean = ["geometric mean", "", "", exact(itemAt(workings.of(t.perDeath, place), 0).per_death)];
  return {
    title: `Infections for each death, k: the sum over ages of share ÷ IFR under ${choices.length === 1 ? "one choice" : `${choices.length} choices`}`,
    lines: [{ table: [["IFR set", "mapping", "split", "per death"], ...rows, mean], textColumns: 3 }],
  };
}

export const undercountOn = (
  workings: Workings,
  place: string,
  date: string,
): Omit<Row<typeof t.undercount>, "place"> =>
  undercountFinder(workings.rows(t.earlierUndercount))(itemAt(workings.of(t.undercount, place), 0), date);

export function undercountStep(
  workings: Workings,
  { place, recorded, recorded_source }: Row<typeof t.estimatedPlaces>,
  date: string,
): Step {
  const row = undercountOn(workings, place, date);
  const title = "Undercount, U";
  if (row.basis === "recorded")
    return {
      title,
      lines: [`U = 1 ÷ ${exact(recorded)} recorded = ${exact(row.undercount)}, from ${recorded_source}; s = 0`],
    };
  if (row.excess === null || row.recorded_deaths === null)
    return { title, lines: [`U = 1 and s = 0, as ${row.problem}`] };

  const limits =
    row.excess_lower === null ? "no limits" : `${exact(row.excess_lower)} to ${exact(row.excess_upper ?? row.excess)}`;
  return {
    title: `${title}, of ${row.excess_of} on ${row.date}`,
    lines: [
      `We take the latest excess deaths up to ${date}, but always look as far as 2020-12-31.`,
      {
        source: `${workings.file("excessDeaths")}, line ${row.excess_line}: ${exact(row.excess)} excess deaths (${limits})`,
      },
      {
        source: `${workings.file(row.recorded_role)}, line ${row.recorded_line}: ${exact(row.recorded_deaths)} recorded deaths`,
      },
      `U = max(1, ${exact(row.excess)} ÷ ${exact(Math.max(1, row.recorded_deaths))}) = ${exact(row.undercount)}`,
      `s = ln(${exact(row.undercount_upper)} ÷ ${exact(row.undercount_lower)}) ÷ 3.92 = ${exact(row.undercount_sd)}, from U at the two limits`,
    ],
  };
}

export const NO_DEATHS_STEP: Step = {
  title: "No deaths: the estimate and its lower bound are the confirmed cases, or zero. There is no upper bound.",
  lines: [],
};

export function distributionSteps(
  workings: Workings,
  { place, population }: Row<typeof t.estimatedPlaces>,
  estimate: Estimate,
): Step[] {
  const { deaths } = estimate;
  const { undercount, undercount_sd } = undercountOn(workings, place, estimate.date);
  const { per_death } = itemAt(workings.of(t.perDeath, place), 0);
  const parts = varianceOf({ deaths, undercount: { sd: undercount_sd } });
  const variance = parts.model + parts.undercount + parts.chance;
  const median = deaths * undercount * per_death;
  const table = [
    [`variance from the model, τ² = ${MODEL_ERROR}²`, exact(parts.model)],
    ["from the undercount, s²", exact(parts.undercount)],
    ["from chance in the deaths, 1 ÷ D", exact(parts.chance)],
    ["sum", exact(variance)],
  ];
  return [
    {
      title: "ln(infections) is normal",
      lines: [
        `median: D × U × k = ${exact(deaths)} × ${exact(undercount)} × ${exact(per_death)} = ${median.toFixed(0)}`,
        { table, hasHeader: false },
      ],
    },
    truncationStep(median, Math.sqrt(variance), population, estimate),
  ];
}

export function truncationStep(median: number, sd: number, population: number | null, estimate: Estimate): Step {
  const spread = exp(Z_95 * sd);
  const people = (...values: (number | null)[]): string[] => values.map((value) => value?.toFixed(0) ?? "");
  const from =
    estimate.confirmed === null ? "zero, as the cases are unknown," : `${estimate.confirmed} confirmed cases`;
  const to = population === null ? "no upper end, as the population is unknown" : `${population.toFixed(0)} people`;
  const table = [
    ["percentile", "2.5", "50", "97.5"],
    ["before truncation", ...people(median / spread, median, median * spread)],
    ["after truncation", ...people(estimate.infections_lower, estimate.infections, estimate.infections_upper)],
  ];
  return { title: `Truncation: only values between ${from} and ${to} are possible`, lines: [{ table }] };
}
