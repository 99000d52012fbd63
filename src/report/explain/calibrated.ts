// The steps of the method `calibrated`: the estimate before the survey, the rounds, and the estimate after.
import { itemAt, unique } from "../../common/collections.ts";
import { list, percent, plural, significant } from "../../common/format.ts";
import { exp } from "../../common/maths.ts";
import type { Row } from "../../engine/table.ts";
import { FOLLOWING_UNDERCOUNT, spreadPart } from "../../model/calibrated/prior.ts";
import * as t from "../../tables/index.ts";
import { type Estimate, truncationStep, undercountOn } from "./corrected.ts";
import { exact, type Line, type Step } from "./derivation.ts";
import type { Workings } from "./workings.ts";

type Place = Row<typeof t.estimatedPlaces>;

/** A place's row of table calibration, for the day that is explained. */
export type Update = Pick<
  Row<typeof t.calibration>,
  "prior" | "undercount_sd" | "spread" | "survey_factor" | "scale" | "sd"
>;

function priorLines(
  workings: Workings,
  { place, population }: Place,
  { deaths, date }: Estimate,
  { prior, spread }: Update,
): Line[] {
  const { undercount } = undercountOn(workings, place, date);
  const { per_death } = itemAt(workings.of(t.perDeath, place), 0);
  if (spread === null)
    return [`D × U × k = ${exact(deaths)} × ${exact(undercount)} × ${exact(per_death)} = ${prior.toFixed(0)}`];

  const { country, country_population: people } = itemAt(workings.of(t.calibrationPlaces, place), 0);
  const ofCountry = workings.rows(t.countryPerDeath).find((row) => row.country === country)?.per_death ?? 0;
  const series = workings.rows(t.countryDeaths).filter((row) => row.country === country);
  const around = unique([series.findLast((row) => row.date <= date), series.find((row) => row.date >= date)]).filter(
    (row) => row !== undefined,
  );
  const recorded = (spread * (people ?? 0)) / (ofCountry * (population ?? 1));
  const unrecorded = spreadPart(spread, undercount);
  return [
    `An undercount of up to ${FOLLOWING_UNDERCOUNT} follows the recorded deaths. The rest is spread evenly over the people of ${country}, which had recorded R deaths.`,
    ...around.map(({ role, line, date: day, deaths: count }) => ({
      source: `${workings.file(role)}, line ${line}: ${exact(count)} recorded deaths by ${day}`,
    })),
    `D × k × min(U, ${FOLLOWING_UNDERCOUNT}) = ${exact(deaths)} × ${exact(per_death)} × ${exact(Math.min(undercount, FOLLOWING_UNDERCOUNT))} = ${(prior - unrecorded).toFixed(0)}`,
    `max(0, U − ${FOLLOWING_UNDERCOUNT}) × R × kc × N ÷ Nc = ${exact(spreadPart(1, undercount))} × ${exact(recorded)} × ${exact(ofCountry)} × ${exact(population ?? 0)} ÷ ${exact(people ?? 0)} = ${unrecorded.toFixed(0)}`,
    `sum = ${prior.toFixed(0)}`,
  ];
}

export function calibratedSteps(workings: Workings, place: Place, estimate: Estimate, update: Update): Step[] {
  const { country, is_region } = itemAt(workings.of(t.calibrationPlaces, place.place), 0);
  const rounds = workings
    .rows(t.calibrationRounds)
    .filter((row) => row.country === country && (row.used_for === "regions") === is_region);
  const table = [
    ["line", "place", "middle day", "survey", "before", "survey ÷ before", "its error, √v"],
    ...rounds.map((row) => [
      `line ${row.line}`,
      row.place,
      row.date,
      percent(row.survey, 3),
      percent(row.prevalence_before, 3),
      significant(exp(row.miss), 3),
      significant(row.noise, 2),
    ]),
  ];
  const { prior, survey_factor, scale } = update;
  const [median, sd] = [prior * survey_factor, update.sd ?? 0];
  const truncation = truncationStep(median, sd, place.population, estimate);
  const lowered =
    estimate.date < place.date
      ? ["A value is then lowered if a later day's is smaller, so that the series never falls."]
      : [];
  return [
    {
      title: "The estimate before the survey",
      lines: [
        ...priorLines(workings, place, estimate, update),
        `The undercount's limits give its logarithm a standard deviation s = ${exact(update.undercount_sd)}.`,
      ],
    },
    {
      title: `The survey: ${plural(rounds.length, "round")} in ${list(unique(rounds.map((row) => row.place)), 3)}`,
      lines: [{ source: workings.file("calibration") }, { table, textColumns: 3 }],
    },
    {
      title: "The estimate after the survey",
      lines: [
        "A round counts for more if it is precise, near in time, and from this region.",
        `median: before × survey factor = ${exact(prior)} × ${exact(survey_factor)} = ${median.toFixed(0)}`,
        `standard deviation of ln(infections): ${exact(sd)}${scale > 1 ? `, after widening the variance by λ = ${exact(scale)} because the rounds disagree` : ""}`,
      ],
    },
    { ...truncation, lines: [...truncation.lines, ...lowered] },
  ];
}
