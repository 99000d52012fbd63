// Each place's distribution on its last day, under `corrected` and `calibrated`.

import { dayOf } from "../../common/dates.ts";
import { sum } from "../../common/statistics.ts";
import type { Row, Table } from "../../engine/table.ts";
import { MODEL_ERROR, truncatedPercentile, varianceOf } from "../../model/corrected.ts";
import * as t from "../../tables/index.ts";
import { attach } from "../../tables/verbs.ts";
import { countryOf } from "../within.ts";
import { fitSurveys, type SurveyFits } from "./calibration.ts";

/** What is known of a place's distribution before truncation. */
type Spread = Row<typeof t.estimatedPlaces> &
  Record<"median" | "undercount_sd", number> & { sd: number | null; doubtful: boolean };

export interface Distributions {
  spreads: Spread[];
  /** Under `calibrated`. The survey rounds explain a part of what the regions of their country share. */
  fits?: SurveyFits;
}

export const DISTRIBUTION_INPUTS = [
  t.estimatedPlaces,
  t.perDeath,
  t.undercount,
  t.calibration,
  t.calibrationPlaces,
  t.roundCounts,
  t.roundPriors,
] as const;

export function distributionsOf(tables: Record<(typeof DISTRIBUTION_INPUTS)[number]["name"], Table>): Distributions {
  const { estimated_places, calibration, round_counts, round_priors } = tables;
  const places = attach(estimated_places, tables.undercount, "place", "undercount", "undercount_sd", "doubtful");
  if (calibration.numRows() === 0) {
    const spreads = attach(places, tables.per_death, "place", "per_death").derive({
      median: "d.deaths * d.undercount * d.per_death",
      sd: `op.sqrt(${MODEL_ERROR} * ${MODEL_ERROR} + d.undercount_sd * d.undercount_sd + 1 / d.deaths)`,
    });
    return { spreads: spreads.objects() as Spread[] };
  }
  let rounds = attach(round_counts, round_priors, ["line", "used_for", "place"], "prior", "undercount_sd");
  rounds = attach(rounds, tables.calibration_places, "place", "country", "is_region");
  const spreads = attach(places, calibration, "place", "prior", "survey_factor", "sd", "undercount_sd").derive({
    median: "d.prior * d.survey_factor",
  });
  return {
    spreads: spreads.objects() as Spread[],
    fits: fitSurveys(attach(rounds, estimated_places, "place", "population")),
  };
}

/** Table uncertainty. A place without deaths has no rows. */
export function uncertaintyOf({ spreads, fits }: Distributions): Row<typeof t.uncertainty>[] {
  return spreads.flatMap((spread) => {
    const { place, deaths, median, undercount_sd: sd } = spread;
    if (deaths === 0) return [];
    const [country, before] = [countryOf(spread), varianceOf({ deaths, undercount: { sd } })];
    const at = { region: country === place ? null : place, day: dayOf(spread.date), deaths, prior: median, sd };
    const after = fits?.fitOf({ country, is_region: country !== place })?.parts(at);
    const parts = Object.entries({
      model: before.model,
      undercount: before.undercount,
      "few-deaths": before.chance,
      ...after,
    });
    const variance = sum(parts.map(([, part]) => part));
    return parts.map(([source, part]) => {
      const [lower = 0, upper = 0] = [0.025, 0.975].map((share) =>
        truncatedPercentile(median, Math.sqrt(variance - part), spread, share),
      );
      return { place, source, share: part / variance, width_without: upper / lower };
    });
  });
}
