// The steps of the method `corrected`. `calibrated` shares all but the distribution.

import { exp } from "../../common/maths.ts";
import { geometricMean } from "../../common/statistics.ts";
import type { Row } from "../../engine/table.ts";
import { MODEL_ERROR, PERCENTILES } from "../../model/corrected.ts";
import { Z_95 } from "../../model/normal.ts";
import type { Interval } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import { EARLIEST_UNDERCOUNT_DAY, INTERVAL_WIDTH } from "../../model/undercount.ts";
import * as t from "../../tables/index.ts";
import { boundsOf } from "../../tables/intervals.ts";
import { undercountOfShare } from "../../tables/views.ts";
import type { Calc } from "./arithmetic.ts";
import { chain, ending, equation, of } from "./arithmetic.ts";
import { calibratedSteps } from "./calibrated.ts";
import type { Equation, Line, Step } from "./derivation.ts";
import { ESTIMATED, exact } from "./derivation.ts";
import { recordedLines } from "./recorded-deaths.ts";
import type { Distribution, Model, Subject } from "./subject.ts";
import type { Workings } from "./workings.ts";

type Undercount = Omit<Row<typeof t.undercount>, "place">;

function perDeathStep({ find, sets }: Workings, { place: { place }, settings, isMain }: Subject): [Step, number] {
  const choices = isMain
    ? find(t.pooledChoices, { place })
    : settings.choices.flatMap(({ ifr, mapping, split }) =>
        find(t.perDeathByChoice, { place, ifr_set: ifr, mapping, split }),
      );
  const mean = geometricMean(choices.map(({ per_death }) => per_death));
  const k = (isMain && find(t.perDeath, { place })[0]?.per_death) || mean;
  const table = [
    ["IFR set", "mapping", "split", "per death"],
    ...choices.map(({ ifr_set, mapping, split, per_death }) => [
      ifr_set,
      mapping === "none" ? mapping : `${mapping}, from ${sets.find(({ name }) => name === ifr_set)?.reference}`,
      split,
      exact(per_death),
    ]),
    ["geometric mean", "", "", exact(mean)],
  ];
  const title = `Infections for each death, k: the sum over ages of share ÷ IFR under ${choices.length === 1 ? "one choice" : `${choices.length} choices`}`;
  return [{ title, columns: ESTIMATED, lines: [{ table, textColumns: 3 }, ...ending("k", k, mean)] }, k];
}

function undercountStep(workings: Workings, { place, estimate: { date } }: Subject, row: Undercount): Step {
  const step = (lines: Line[], more = ""): Step => ({
    title: `Undercount, U${more}`,
    columns: `${ESTIMATED}|undercount`,
    lines,
  });
  if (row.basis === "recorded")
    return step([
      `The share of deaths recorded is from ${place.recorded_source}, and s = 0.`,
      equation("U", chain("/", 1, place.recorded)),
    ]);
  const { excess, recorded_deaths: recorded } = row;
  if (excess === null || recorded === null) return step([`U = 1 and s = 0, as ${row.problem}`]);

  const limits =
    row.excess_lower === null ? "no limits" : `${exact(row.excess_lower)} to ${exact(row.excess_upper ?? excess)}`;
  const factor = (name: string, deaths: number | null): Equation & { result: number } =>
    equation(name, of("max", [1, chain("/", deaths ?? excess, Math.max(1, recorded))]));
  const [lower, upper] = [factor("lower U", row.excess_lower), factor("upper U", row.excess_upper)];
  const lines = [
    `We take the latest excess deaths up to ${date > EARLIEST_UNDERCOUNT_DAY ? date : EARLIEST_UNDERCOUNT_DAY}.`,
    {
      file: workings.file("excessDeaths"),
      what: `excess deaths (${limits})`,
      parts: [{ lines: row.excess_lines ?? `line ${row.excess_line}`, value: excess }],
    },
    ...recordedLines(workings.file(row.recorded_role), JSON.parse(row.recorded_from ?? "[]"), row.date ?? date),
    factor("U", excess),
    lower,
    upper,
    equation("s", chain("/", of("ln", [chain("/", upper.result, lower.result)]), INTERVAL_WIDTH)),
  ];
  return step(lines, `, of ${row.excess_of} on ${row.date}`);
}

export function correctedModel(workings: Workings, subject: Subject): Model {
  const { place, estimate, update, isMain, settings } = subject;
  const undercount =
    place.recorded_source && !isMain
      ? undercountOfShare(place.recorded)
      : workings.undercountOn(place.place, estimate.date);
  const [perDeath, k] = perDeathStep(workings, subject);
  const start = [perDeath, undercountStep(workings, subject, undercount)];
  const model = (steps: Step[], infections: Model["infections"]): Model => ({
    steps: [...start, ...steps.map((step) => ({ columns: ESTIMATED, ...step }))],
    infections,
    undercount: undercount.undercount,
  });
  if (estimate.deaths === 0) {
    const cases = Math.min(estimate.confirmed ?? 0, place.population ?? Infinity);
    const words = "The estimate and its lower bound are only the confirmed cases, or zero. There is no upper bound.";
    return model([{ title: "No deaths", lines: [words] }], { central: cases, lower: cases, upper: null });
  }
  if (settings.calibrated && !isMain) {
    const words = `Its fit to the survey is not stored. "demoscale explain PLACE --scenario ${subject.scenario} --analysis ${workings.analysis}" works it through.`;
    return model([{ title: "The survey", lines: [words] }], boundsOf(estimate));
  }

  const { steps, median, sd } = update
    ? calibratedSteps(workings, subject, update, undercount.undercount, k)
    : distributionStep(estimate.deaths, undercount, k);
  const { step, infections } = truncation(median, sd, estimate.confirmed, place.population);
  return model([...steps, step], infections);
}

function distributionStep(deaths: number, { undercount, undercount_sd: s }: Undercount, k: number): Distribution {
  const median = equation("median, D × U × k", chain("*", deaths, undercount, k));
  const variance = chain("+", chain("*", MODEL_ERROR, MODEL_ERROR), chain("*", s, s), chain("/", 1, deaths));
  const sd = equation("sd, √(τ² + s² + 1 ÷ D)", of("sqrt", [variance]));
  const words = "Its variance comes from the model, from the undercount, and from chance in the deaths.";
  return {
    steps: [{ title: "ln(infections) is normal", lines: [median, words, sd] }],
    median: median.result,
    sd: sd.result,
  };
}

function truncation(
  median: number,
  sd: number,
  confirmed: number | null,
  population: number | null,
): { step: Step; infections: Interval<Calc> } {
  const end = (name: string, people: number | null, open: number): Equation & { result: number } =>
    people ? equation(name, chain("/", of("ln", [chain("/", people, median)]), sd)) : { name, result: open };
  const [a, b] = [
    end("a", confirmed && Math.min(confirmed, population ?? Infinity), -Infinity),
    end("b", population, Infinity),
  ];
  const infections = eachLimit((bound) =>
    chain("*", median, of("exp", [chain("*", sd, of("q", [PERCENTILES[bound], a.result, b.result]))])),
  );
  const spread = exp(Z_95 * sd);
  const row = (name: string, values: number[]): string[] => [name, ...values.map((value) => value.toFixed(0))];
  const table = [
    ["percentile", "2.5", "50", "97.5"],
    row("before truncation", [median / spread, median, median * spread]),
    row("after truncation", [infections.lower.value, infections.central.value, infections.upper.value]),
  ];
  const from = confirmed === null ? "zero, as the cases are unknown," : `${confirmed} confirmed cases`;
  const to = population === null ? "no upper end, as the population is unknown" : `${population.toFixed(0)} people`;
  const lines = [
    "A percentile is median × exp(sd × q(p, a, b)). There q is the value with the share p below it, in a standard normal distribution that is limited to the range from a to b.",
    ...[a, b].filter(({ result }) => Number.isFinite(result)),
    { table },
  ];
  return { step: { title: `Truncation: only values between ${from} and ${to} are possible`, lines }, infections };
}
