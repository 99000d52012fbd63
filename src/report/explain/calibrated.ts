// The steps of the method `calibrated`: the estimate before the survey, the rounds, and the estimate after.

import { itemAt, unique } from "../../common/collections.ts";
import { list, percent, plural, significant } from "../../common/format.ts";
import { exp } from "../../common/maths.ts";
import { FOLLOWING_UNDERCOUNT } from "../../model/calibrated/prior.ts";
import * as t from "../../tables/index.ts";
import { chain, ending, equation, of } from "./arithmetic.ts";
import type { Line } from "./derivation.ts";
import { exact } from "./derivation.ts";
import { recordedLines } from "./recorded-deaths.ts";
import type { Distribution, Subject, Update } from "./subject.ts";
import type { Workings } from "./workings.ts";

function priorLines(
  { find, file }: Workings,
  { place, estimate }: Subject,
  update: Update,
  U: number,
  k: number,
): Line[] {
  const { deaths, date } = estimate;
  if (update.spread === null) return ending("D × U × k", update.prior, chain("*", deaths, U, k));

  const { country, country_population: people } = itemAt(find(t.calibrationPlaces, { place: place.place }), 0);
  const series = find(t.countryDeaths, { country });
  const around = unique([series.findLast((row) => row.date <= date), series.find((row) => row.date >= date)]).filter(
    (row) => row !== undefined,
  );
  const ofCountry = find(t.countryPerDeath, { country })[0]?.per_death ?? 0;
  const recorded = (update.spread * (people ?? 0)) / (ofCountry * (place.population ?? 1));
  const own = equation(
    `D × k × min(U, ${FOLLOWING_UNDERCOUNT})`,
    chain("*", deaths, k, of("min", [U, FOLLOWING_UNDERCOUNT])),
  );
  const beyond = of("max", [0, chain("-", U, FOLLOWING_UNDERCOUNT)]);
  const spread = equation(
    `max(0, U − ${FOLLOWING_UNDERCOUNT}) × R × kc × N ÷ Nc`,
    chain("/", chain("*", beyond, recorded, ofCountry, place.population ?? 0), people ?? 1),
  );
  return [
    `An undercount of up to ${FOLLOWING_UNDERCOUNT} follows the recorded deaths. The rest is spread evenly over the people of ${country}, which had recorded R deaths.`,
    ...around.flatMap((row) =>
      recordedLines(file(row.role), [{ ...row, lines: row.lines ?? `line ${row.line}` }], date),
    ),
    own,
    spread,
    ...ending("sum", update.prior, chain("+", own.result, spread.result)),
  ];
}

export function calibratedSteps(
  workings: Workings,
  subject: Subject,
  update: Update,
  U: number,
  k: number,
): Distribution {
  const { country, is_region } = itemAt(workings.find(t.calibrationPlaces, { place: subject.place.place }), 0);
  const rounds = workings.find(t.calibrationRounds, { country, used_for: is_region ? "regions" : "country" });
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
  const median = equation("median, before × survey factor", chain("*", update.prior, update.survey_factor));
  const widened = `The rounds disagree, so the variance has been widened by λ = ${exact(update.scale)}.`;
  const steps = [
    {
      title: "The estimate before the survey",
      lines: [
        ...priorLines(workings, subject, update, U, k),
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
        "The fit gives the factor and the sd. A round counts for more if it is precise, near in time, and from this region.",
        median,
        { name: "sd, the standard deviation of ln(infections)", result: update.sd ?? 0 },
        ...(update.scale > 1 ? [widened] : []),
      ],
    },
  ];
  return { steps, median: median.result, sd: update.sd ?? 0 };
}
