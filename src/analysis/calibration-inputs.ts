// What the method `calibrated` takes from the sources: which rounds update which places, and each country's deaths.
import { groupBy, indexBy, itemAt, valueAt } from "../common/collections.ts";
import { dayOf } from "../common/dates.ts";
import { fileError, UserError } from "../common/errors.ts";
import { list, whole } from "../common/format.ts";
import { warningOf } from "../common/notice.ts";
import { sum } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import type { PlaceCounts } from "../inputs/join/counts.ts";
import type { Demography } from "../inputs/join/demography.ts";
import { surveyRows } from "../inputs/join/evidence.ts";
import type { Intake } from "../inputs/join/intake.ts";
import type { ExcessFile } from "../inputs/kinds/excess.ts";
import { lineOn } from "../inputs/kinds/series.ts";
import { findCountry } from "../inputs/places/countries.ts";
import { totalOn } from "../model/by-day/daily-counts.ts";
import { MOST_ROUNDS } from "../model/calibrated/update.ts";
import type * as t from "../tables/index.ts";
import {
  type CountedDay,
  type CountOn,
  countsFor,
  DAYS_AFTER_SURVEY,
  regionalCountsFor,
  skippedWarnings,
} from "./rounds.ts";

type Place = Row<typeof t.estimatedPlaces>;

export interface CalibrationInputs {
  calibration_places: Row<typeof t.calibrationPlaces>[];
  round_counts: Row<typeof t.roundCounts>[];
  country_deaths: Row<typeof t.countryDeaths>[];
}

export const NO_CALIBRATION: CalibrationInputs = { calibration_places: [], round_counts: [], country_deaths: [] };

const LAST_DAY_BEFORE_VACCINES = "2021-01-31";

import { countryOf } from "./within.ts";

function countReader(reported: Map<string, PlaceCounts>): CountOn {
  return (place, measure, date) => {
    const { dates, [measure]: values } = valueAt(reported, place);
    const isKnown = (count: number | null, at: number): boolean => count !== null && (dates[at] as string) >= date;
    const next = values.findIndex(isKnown);
    const before = values.findLastIndex((count, at) => count !== null && at < next);
    const around = [before, next].filter((at) => at >= 0);
    const totals = around.map((at) => ({ day: dayOf(itemAt(dates, at)), count: values[at] as number }));
    return totalOn(totals, dayOf(date));
  };
}

export async function calibrationInputs(
  intake: Intake,
  demography: Demography,
  counts: readonly PlaceCounts[],
  places: readonly Place[],
  excess: ExcessFile | undefined,
): Promise<CalibrationInputs> {
  const file = intake.pathOf("calibration");
  const [known, reported] = [indexBy(places, ({ place }) => place), indexBy(counts, ({ place }) => place)];
  const regionsOf = groupBy(
    places.filter((place) => countryOf(place) !== place.place),
    countryOf,
  );
  const peopleIn = (country: string): number | null =>
    sum(demography.populations.get(demography.findPopulation(country) ?? "") ?? []) ||
    (known.get(country)?.population ?? null);
  const countOn = countReader(reported);

  const skipped: { line: number; reason: string }[] = [];
  const used: { country: string; used_for: string; round: Row<typeof t.surveys>; days: CountedDay[] }[] = [];
  for (const round of await surveyRows(intake, demography, places, "calibration")) {
    const place = known.get(round.place);
    const country = place ? countryOf(place) : round.place;
    const regions = regionsOf.get(round.place);
    const own = countsFor(round, DAYS_AFTER_SURVEY, place, countOn);
    const added = regions && regionalCountsFor(round, DAYS_AFTER_SURVEY, regions, peopleIn(country), countOn);
    const ownDays = typeof own === "string" ? undefined : [own];
    const forRegions = typeof added === "object" ? added : ownDays;
    if (forRegions && regionsOf.has(country)) used.push({ country, used_for: "regions", round, days: forRegions });
    if (ownDays && country === round.place) used.push({ country, used_for: "country", round, days: ownDays });
    if (forRegions) continue;
    const reason = String(added ?? own);
    skipped.push({ line: round.line, reason });
    intake.leaveOut("calibration", { name: round.place, line: round.line }, reason);
  }

  const warnings = skippedWarnings(skipped, "used");
  if (used.length === 0)
    throw fileError(
      file,
      undefined,
      `no round can be used to calibrate. ${warnings.map(({ message }) => message).join(" ") || "Each needs a result above zero, and a place that is among the deaths."}`,
    );
  for (const warning of warnings) intake.warn({ ...warning, message: `${file}: ${warning.message}`, file });
  const fits = groupBy(used, ({ country, used_for }) => `${used_for} ${country}`);
  for (const rounds of fits.values()) {
    if (rounds.length > MOST_ROUNDS)
      throw new UserError(
        `${file} has ${whole(rounds.length)} rounds in ${rounds[0].country}, and at most ${whole(MOST_ROUNDS)} can be used. Pool some of them.`,
        "bad-file",
        { file },
      );
  }
  const late = [...indexBy(used, ({ round }) => round.line).values()].filter(
    ({ round }) => round.date > LAST_DAY_BEFORE_VACCINES,
  );
  if (late.length > 0) {
    const lines = late.map(({ round }) => `line ${round.line}`);
    const message = `${file}, ${list(lines, 3)}: after January 2021, antibodies may come from vaccines, which would make the estimate too high.`;
    intake.warn(warningOf("vaccine-antibodies", message, { file, line: late[0]?.round.line }));
  }
  const countries = [...fits.values()].flatMap(([{ country, used_for }]) => (used_for === "country" ? country : []));
  const national = `${list(countries, 3)}: a whole country is calibrated only on national rounds. In a test on 14 countries, that did not improve later national estimates.`;
  if (countries.length > 0) intake.warn(warningOf("national-calibration", national, { file, places: countries }));

  return {
    calibration_places: places.map((place) => {
      const country = countryOf(place);
      const is_region = country !== place.place;
      const rounds = fits.get(`${is_region ? "regions" : "country"} ${country}`)?.length ?? 0;
      return { place: place.place, country, is_region, country_population: peopleIn(country), rounds };
    }),
    round_counts: used.flatMap(({ used_for, round, days }) =>
      days.map((day) => ({ ...round, used_for, surveyed: round.place, middle_day: round.date, ...day })),
    ),
    country_deaths: [...regionsOf.keys()]
      .filter((country) => fits.has(`regions ${country}`))
      .flatMap((country) => deathsOf(country, reported.get(country), excess)),
  };
}

/** The country's own row of deaths, and outside its days the excess file's count. */
function deathsOf(
  country: string,
  own: PlaceCounts | undefined,
  excess: ExcessFile | undefined,
): Row<typeof t.countryDeaths>[] {
  const { dates = [], values = [] } = own?.inFile ?? {};
  const ownRows = dates.flatMap((date, at) => {
    const deaths = values[at] ?? null;
    return own && deaths !== null
      ? { country, date, deaths, role: "deaths", line: lineOn(itemAt(own.series, 0), date), lines: own.linesOn(date) }
      : [];
  });
  const listed =
    excess?.places.find(({ name, within }) => !within && (findCountry(name)?.name ?? name) === country)?.rows ?? [];
  const others = listed.flatMap(({ date, line, lines, recordedDeaths: deaths }) =>
    deaths === null ? [] : { country, date, deaths, role: "excessDeaths", line, lines: lines() },
  );
  const [first, last] = [ownRows[0]?.date ?? "", ownRows.at(-1)?.date ?? ""];
  return [...others.filter(({ date }) => date < first), ...ownRows, ...others.filter(({ date }) => date > last)];
}
