// The checks that every estimate gets, whatever its method.

import { from } from "arquero";
import { groupBy, indexBy, mapEntries } from "../../common/collections.ts";
import { list, percent, plural, whole } from "../../common/format.ts";
import { type Notice, warningOf } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import { ageLabel } from "../../model/ages.ts";
import type * as t from "../../tables/index.ts";
import type { InfectionColumns } from "../../tables/intervals.ts";
import { byPlace, known } from "../../tables/views.ts";
import { type Checks, ENOUGH_DEATHS, FLAGS, type Flag, flagsOf, LAST_DAY_OF_THE_MODEL } from "../flags.ts";
import { outermost } from "../within.ts";

const LAST_DAY_OF_THE_IFRS = "2020-12-31";

/** By ISO code: what a reader of a country's results should know. */
const NOTES: Record<string, string> = {
  SRB: "The UN’s population of Serbia includes Kosovo and its deaths do not, so prevalence is understated.",
};

/** A place on its last day. `split` is the one that was used. */
type Estimated = Row<typeof t.estimatedPlaces> & InfectionColumns & { prevalence: number | null; split: string };

interface Findings extends Estimated {
  byAge: Row<typeof t.infectionsByAge>[];
  falls: Row<typeof t.falls>[];
  unplaced: number;
  wantedSplit: string;
  /** The infections in all the regions of its country. */
  inRegions: number;
}

/** Rounding may carry an estimate just past a bound that equals it. */
const isOutside = ({ infections, infections_lower: lower, infections_upper: upper }: InfectionColumns): boolean =>
  infections < lower * (1 - 1e-9) || infections > (upper ?? Infinity) * (1 + 1e-9);

const outsideText = ({ infections, infections_lower, infections_upper }: InfectionColumns): string =>
  `${whole(infections)} infections, with bounds of ${whole(infections_lower)} and ${whole(infections_upper)}`;

/** Warns of the rows of table estimates or summary that lie outside their own bounds, unless their place has that flag already. */
export function boundsNotices(tables: readonly Table[], flags: Table<Row<typeof t.flags>>): Notice[] {
  const flagged = new Set(rows(flags).flatMap(({ place, flag }) => (flag === "outside-bounds" ? place : [])));
  const found = new Map<string, string>();
  for (const table of tables) {
    const [places, dates] = [table.column("place"), table.column("date")] as [string[], string[]];
    const [central, lower, upper] = ["", "_lower", "_upper"].map((end) =>
      table.column(`infections${end}`),
    ) as number[][];
    for (let row = 0; row < places.length; row++) {
      const bounds = { infections: central![row]!, infections_lower: lower![row]!, infections_upper: upper![row]! };
      if (isOutside(bounds) && !flagged.has(places[row]!))
        found.set(places[row]!, `${dates[row]}: ${outsideText(bounds)}`);
    }
  }
  const [places, [first]] = [[...found.keys()], found];
  const message = `For ${list(places, 3)}, an estimate lies outside its own bounds (${first?.join(" on ")}). A stage that changes the estimates must change the bounds too.`;
  return first ? [warningOf("estimates-outside-bounds", message, { places })] : [];
}

const CHECKS: Checks<Findings> = {
  "below-confirmed": ({ infections, confirmed }) =>
    infections < (confirmed ?? 0) && `${whole(infections)} infections, but ${whole(confirmed)} confirmed cases`,
  "prevalence-above-100": ({ prevalence }) => (prevalence ?? 0) > 1 && `prevalence is ${percent(prevalence, 3)}`,
  "age-prevalence-above-100": ({ byAge }) =>
    list(
      byAge
        .filter(({ prevalence }) => (prevalence ?? 0) > 1)
        .map(({ age, prevalence }) => `${percent(prevalence, 3)} at ages ${ageLabel(age)}`),
    ),
  "outside-bounds": (place) => isOutside(place) && outsideText(place),
  "exceeds-country": ({ infections, inRegions, country, country_population: people }) =>
    people !== null &&
    inRegions > people &&
    `${whole(infections > people ? infections : inRegions)} infections${infections > people ? "" : " in all its regions"}, but ${country} has ${whole(people)} people`,
  "few-deaths": ({ deaths }) => deaths < ENOUGH_DEATHS && plural(deaths, "death"),
  "falling-counts": ({ falls }) =>
    list(
      falls.map(({ measure, fall, date }) => `${measure} by ${whole(fall)} on ${date}`),
      3,
    ),
  "unplaced-ages": ({ unplaced }) => unplaced > 0 && `${plural(unplaced, "reference age")} found no match`,
  "after-2020": ({ date }) => date > LAST_DAY_OF_THE_IFRS && `the counts run to ${date}`,
  "model-does-not-apply": ({ date }) => date > LAST_DAY_OF_THE_MODEL && `the counts run to ${date}`,
  "ends-early": ({ date, until }) => date < until && `the last complete death count is of ${date}, not ${until}`,
  borrowed: ({ place, life_table, age_structure }) =>
    list([
      ...(life_table !== place ? [`the life table of ${life_table}`] : []),
      ...(age_structure && age_structure !== place ? [`the age structure of ${age_structure}`] : []),
    ]),
  "no-population": ({ population }) => population === null && "the population is zero or unknown",
  "no-observed-ages": ({ wantedSplit, split }) => wantedSplit !== split && `the split ${split} was used`,
  note: ({ place, life_table, iso3 }) => place === life_table && NOTES[iso3 ?? ""],
};

export interface FlagInputs {
  /** Table infections_by_age on each place's last day. */
  byAge: Table;
  falls: Table<Row<typeof t.falls>>;
  unplacedAges: Table<Row<typeof t.unplacedAges>>;
  /** Flags that earlier stages have raised. */
  raised: Table;
  /** Without it, all the regions of a country are taken to lie side by side. */
  within?: Table<Row<typeof t.placesWithin>>;
  /** The split that was asked for. */
  split: string;
}

/** Table flags, for `places`: the rows of estimated_places with their `infections`, `prevalence` and `split`. */
export function findFlags(places: Table, inputs: FlagInputs): Table {
  const byAge = byPlace(inputs.byAge.objects() as Findings["byAge"]);
  const falls = byPlace(rows(inputs.falls));
  const unplaced = indexBy(rows(inputs.unplacedAges), ({ place }) => place);
  const raised = byPlace(inputs.raised.objects() as Flag[]);
  const order = Object.keys(FLAGS);

  const estimated = places.objects() as Estimated[];
  const within = inputs.within ? rows(inputs.within) : [];
  const regions = groupBy(known(estimated, "country"), ({ country }): string | null => country);
  const inRegions = mapEntries(regions, (own) => sum(outermost(own, within).map(({ infections }) => infections)));

  const flags = estimated.flatMap((place) => {
    const found = flagsOf(CHECKS, {
      ...place,
      byAge: byAge.get(place.place) ?? [],
      falls: falls.get(place.place) ?? [],
      unplaced: unplaced.get(place.life_table)?.unplaced ?? 0,
      wantedSplit: inputs.split,
      inRegions: Math.max(place.infections, inRegions.get(place.country) ?? 0),
    });
    return [...found, ...(raised.get(place.place) ?? [])].sort((a, b) => order.indexOf(a.flag) - order.indexOf(b.flag));
  });
  return from(flags, ["place", "flag", "detail"]);
}
