// The explorer's arithmetic: the pipeline's own model, on the page's data.
import { referenceTable, splitFor } from "../analysis/inputs.ts";
import { longDate } from "../common/dates.ts";
import { UserError } from "../common/errors.ts";
import { ratio } from "../common/statistics.ts";
import { type Estimate, estimateInfections } from "../model/estimate.ts";
import { biasFactor } from "../model/infections.ts";
import { eachLimit, type Interval } from "../model/types.ts";
import type { ExplorerData, ExplorerPlace } from "./data.ts";

export interface Question {
  place: ExplorerPlace;
  date: string;
  ifr: string;
  method: string;
  /** Fractions. */
  recorded: number;
  survey: number | null;
}

export interface Answer extends Pick<Estimate, "infections" | "byAge"> {
  /** The day used: the one asked for, or the last before it with a count. */
  date: string;
  deaths: number;
  confirmed: number | null;
  prevalence: Interval<number | null>;
  bias: Interval | undefined;
}

export function explore(data: ExplorerData, { place, recorded, survey, ...question }: Question): Answer {
  if (!(recorded > 0)) throw new UserError("Enter the share of deaths recorded, above zero.");
  if (survey !== null && !(survey > 0 && survey <= 1))
    throw new UserError("Enter a survey result above 0 and up to 100, or leave it empty.");
  const counts = countsOn(data, place, question.date);
  const set = data.sets.find(({ name }) => name === question.ifr)!;
  const { mapping, split } = data.methods[question.method]!;
  const lifeTables = new Map(data.lifeTables);
  const { infections, byAge } = estimateInfections({
    deaths: counts.deaths,
    recorded,
    ifr: set.groups,
    mapping,
    ...splitFor(place, split, new Map(data.populations), new Map(data.observed)),
    reference: referenceTable(lifeTables, set.reference, mapping),
    target: lifeTables.get(place.life_table),
  });
  const prevalence = eachLimit((bound) => ratio(infections[bound], place.population));
  const bias =
    survey && place.population
      ? biasFactor(
          eachLimit((bound) => prevalence[bound]! * recorded),
          survey,
        )
      : undefined;
  return { ...counts, infections, byAge, prevalence, bias };
}

function countsOn(
  { dates }: ExplorerData,
  place: ExplorerPlace,
  wanted: string,
): Pick<Answer, "date" | "deaths" | "confirmed"> {
  if (wanted >= place.date) return { date: place.date, deaths: place.deaths, confirmed: place.confirmed };
  const day = dates.findLastIndex((date, index) => date <= wanted && place.dailyDeaths[index] !== null);
  if (day >= 0) return { date: dates[day]!, deaths: place.dailyDeaths[day]!, confirmed: place.dailyConfirmed[day]! };
  const first = dates.find((_, index) => place.dailyDeaths[index] !== null) ?? place.date;
  throw new UserError(`Choose a day from ${longDate(first)} to ${longDate(place.date)}.`);
}
