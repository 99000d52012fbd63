// The explorer's arithmetic: the pipeline's own model, on the page's data.

import { undercountFinder, undercountOf } from "../../analysis/evidence.ts";
import { itemAt } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { UserError } from "../../common/errors.ts";
import { ratio } from "../../common/statistics.ts";
import { AGE_GROUPS } from "../../model/ages.ts";
import { uncorrectedInfections } from "../../model/corrected.ts";
import { type Estimate, estimateInfections, scaledByAge } from "../../model/estimate.ts";
import { pooledEstimate } from "../../model/estimate-corrected.ts";
import { biasFactor } from "../../model/infections.ts";
import type { MethodSettings } from "../../model/types.ts";
import { type Bounds, type Choice, eachLimit, type Interval } from "../../model/types.ts";
import type { Undercount } from "../../model/undercount.ts";
import { undercountFromShare } from "../../model/undercount.ts";
import type { ExplorerData, ExplorerPlace } from "../html/page-data.ts";

export interface Question {
  place: ExplorerPlace;
  date: string;
  settings: MethodSettings;
  /** Fractions. Without `recorded` the analysis's own share is used, which under `corrected` has an error of its own. */
  recorded: number | null;
  survey: number | null;
}

interface Result {
  infections: Bounds;
  byAge: Estimate["byAge"];
  /** Before any correction: what a survey is compared with. */
  fromRecorded: Interval;
}

export interface Answer extends Omit<Result, "fromRecorded"> {
  /** The day used: the one asked for, or the last before it with a count. */
  date: string;
  deaths: number;
  confirmed: number | null;
  prevalence: Interval<number | null>;
  bias: Interval | undefined;
}

export function explore(data: ExplorerData, { place, survey, settings, ...question }: Question): Answer {
  const recorded = question.recorded ?? place.recorded;
  if (!(recorded > 0)) throw new UserError("Enter the share of deaths recorded, above zero.");
  if (survey !== null && !(survey > 0 && survey <= 1))
    throw new UserError("Enter a survey result above 0 and up to 100, or leave it empty.");
  const counts = countsOn(data, place, question.date);

  const lifeTables = new Map(data.lifeTables);
  const under = ({ ifr, mapping, split }: Choice, deaths: number, share: number): Estimate => {
    const set = data.sets.find(({ name }) => name === ifr)!;
    const people = new Map(data.populations).get(place.age_structure ?? "");
    const observed = new Map(data.observed).get(place.place);
    if (!people && split !== "pattern") throw new UserError(`This method needs the age structure of ${place.place}.`);
    return estimateInfections({
      deaths,
      recorded: share,
      ifr: set.groups,
      mapping,
      split: split === "observed" && !observed ? "equal-risk" : split,
      observed,
      population: people ?? AGE_GROUPS.map(() => 1),
      reference: lifeTables.get(set.reference ?? ""),
      target: lifeTables.get(place.life_table),
    });
  };

  function linear(): Result {
    const { infections, byAge } = under(settings.choices[0], counts.deaths, recorded);
    return { infections, byAge, fromRecorded: eachLimit((bound) => infections[bound] * recorded) };
  }

  function corrected(): Result {
    const choices = settings.choices.map((choice) => under(choice, 1, 1));
    const undercount =
      (question.recorded === null && undercountOn(data, place, counts.date)) || undercountFromShare(recorded);
    const { infections, perDeath } = pooledEstimate(choices, { ...counts, undercount, population: place.population });
    const terms = itemAt(choices, 0).byAge;
    const [shares, ifr] = [terms.map((term) => term.deaths), terms.map((term) => term.ifr)];
    const byAge = scaledByAge(infections.central, counts.deaths * undercount.factor, shares, ifr);
    return { infections, byAge, fromRecorded: uncorrectedInfections(counts.deaths, perDeath) };
  }

  const { infections, byAge, fromRecorded } = settings.corrected ? corrected() : linear();
  const prevalence = eachLimit((bound) => ratio(infections[bound], place.population));
  const bias = survey && place.population ? biasFactor(fromRecorded, survey * place.population) : undefined;
  return { ...counts, infections, byAge, prevalence, bias };
}

export const undercountOn = (
  { earlierUndercount }: ExplorerData,
  { undercount }: ExplorerPlace,
  date: string,
): Undercount | null => undercount && undercountOf(undercountFinder(earlierUndercount)(undercount, date));

function countsOn(
  { dates }: ExplorerData,
  place: ExplorerPlace,
  wanted: string,
): Pick<Answer, "date" | "deaths" | "confirmed"> {
  if (wanted >= place.date) return { date: place.date, deaths: place.deaths, confirmed: place.confirmed };
  const day = dates.findLastIndex((date, index) => date <= wanted && place.dailyDeaths[index] !== null);
  const deaths = place.dailyDeaths[day] ?? null;
  if (deaths !== null) return { date: itemAt(dates, day), deaths, confirmed: itemAt(place.dailyConfirmed, day) };
  const first = dates.find((_, index) => place.dailyDeaths[index] !== null) ?? place.date;
  throw new UserError(`Choose a day from ${longDate(first)} to ${longDate(place.date)}.`);
}
