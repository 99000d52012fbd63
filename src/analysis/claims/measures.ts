// The quantities that the paper's text speaks of, each read from the tables with the rows that it used.
import { groupBy, itemAt } from "../../common/collections.ts";
import { dayOf } from "../../common/dates.ts";
import { list } from "../../common/format.ts";
import type { Row } from "../../engine/table.ts";
import { ageLabel } from "../../model/ages.ts";
import { type Citation, cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";

export interface Evidence {
  featured: Row<typeof t.places>[];
  scenarios: Row<typeof t.scenarios>[];
  prevalence: Row<typeof t.scenarioPrevalence>[];
  groups: Row<typeof t.scenarioGroups>[];
  bias: Row<typeof t.bias>[];
  ifrSets: Row<typeof t.ifrSets>[];
  shares: Row<typeof t.deathShares>[];
  crude: Row<typeof t.crudeIfrs>[];
  hasOwnIfrs: boolean;
}

/** The value is undefined, or not finite, if the analysis lacks what it needs. */
export type Measure = (evidence: Evidence) => { value: number | string | undefined; source: Citation };

type NumericColumn<R> = { [Name in keyof R]: R[Name] extends number | null ? Name : never }[keyof R];
type ScenarioColumn = NumericColumn<Row<typeof t.scenarios>>;

const names = ({ featured }: Evidence): string[] => featured.map(({ place }) => place);
const smallest = (values: number[]): number => Math.min(...values);
const largest = (values: number[]): number => Math.max(...values);

/** Measures of one scenario. Without `places`, they cover the places in the figures. */
export function inScenario(scenario: string) {
  const over =
    (reduce: (rows: Row<typeof t.scenarios>[]) => number | string | undefined, places?: string[]): Measure =>
    (evidence) => {
      const place = places ?? names(evidence);
      const rows = evidence.scenarios.filter((row) => row.scenario === scenario && place.includes(row.place));
      return {
        value: rows.length === place.length ? reduce(rows) : undefined,
        source: cite(t.scenarios, { scenario, place }),
      };
    };
  const of = (reduce: (values: number[]) => number, column: ScenarioColumn, places?: string[]): Measure =>
    over((rows) => reduce(rows.map((row) => row[column] ?? Number.NaN)), places);
  return {
    at: (place: string, column: ScenarioColumn): Measure => of(smallest, column, [place]),
    mean:
      (column: `${"ratio" | "prevalence"}${"" | "_lower" | "_upper"}`): Measure =>
      ({ groups }) => ({
        value:
          groups.find((row) => row.scenario === scenario && row.group === "featured")?.[`mean_${column}`] ?? undefined,
        source: cite(t.scenarioGroups, { scenario, group: "featured" }),
      }),
    least: (column: ScenarioColumn, places: string[]): Measure => of(smallest, column, places),
    most: (column: ScenarioColumn, places: string[]): Measure => of(largest, column, places),
    below: (column: ScenarioColumn, limit: number): Measure =>
      over((rows) =>
        list(
          rows
            .filter((row) => row[column]! < limit)
            .map((row) => row.place)
            .sort(),
        ),
      ),
    leader: (column: ScenarioColumn): Measure =>
      over((rows) => rows.reduce((a, b) => (b[column]! > a[column]! ? b : a)).place),
    confirmedDate: over((rows) => itemAt(rows, 0).confirmed_date),
    lag: over((rows) => dayOf(itemAt(rows, 0).date) - dayOf(itemAt(rows, 0).confirmed_date)),
  };
}

export const placeCount: Measure = (evidence) => ({
  value: evidence.featured.length,
  source: cite(t.places, { place: names(evidence) }),
});

export const lastDate: Measure = (evidence) => ({ ...placeCount(evidence), value: itemAt(evidence.featured, 0).date });

export const caseFatality =
  (end: "lowest" | "highest"): Measure =>
  (evidence) => ({
    ...placeCount(evidence),
    value: (end === "lowest" ? smallest : largest)(
      evidence.featured.map(({ deaths, confirmed }) => deaths / confirmed!),
    ),
  });

export const populationRatio =
  (larger: string, smaller: string): Measure =>
  ({ featured }) => {
    const of = (name: string): number => featured.find(({ place }) => place === name)?.population ?? Number.NaN;
    return { value: of(larger) / of(smaller), source: cite(t.places, { place: [larger, smaller] }) };
  };

/** The first day of the place's last unbroken spell with the highest prevalence. */
export const leadsSince =
  (place: string): Measure =>
  ({ prevalence }) => {
    const days = [
      ...groupBy(
        prevalence.filter(({ scenario }) => scenario === "main"),
        ({ date }) => date,
      ),
    ];
    const leads = days.map(
      ([, rows]) => rows.reduce((a, b) => (b.prevalence! > a.prevalence! ? b : a)).place === place,
    );
    const last = leads.lastIndexOf(true);
    const first = last < 0 ? -1 : leads.lastIndexOf(false, last) + 1;
    const date = [days[first - 1]?.[0], days[first]?.[0]].filter((day) => day !== undefined);
    return { value: days[first]?.[0], source: cite(t.scenarioPrevalence, { scenario: "main", date }) };
  };

export const survey =
  (name: string, read: (row: Row<typeof t.bias>) => number | string | null): Measure =>
  ({ bias }) => {
    const row = bias.find((other) => other.name === name);
    return { value: (row && read(row)) ?? undefined, source: cite(t.bias, { name }) };
  };

export const leastUndercount: Measure = ({ bias }) => ({
  value: smallest(bias.map((row) => 1 / row.bias)),
  source: cite(t.bias),
});

/** The age groups from `from` on in which one set's central IFR is below, or above, another's. */
export const agesWhere =
  (set: string, side: "below" | "above", other: string, from: number): Measure =>
  ({ ifrSets }) => {
    const ifr = (name: string, age: number): number =>
      ifrSets.find((row) => row.ifr_set === name && row.age === age)?.ifr ?? Number.NaN;
    const ages = ifrSets.filter(({ ifr_set, age }) => ifr_set === set && age >= from).map(({ age }) => age);
    const found = ages.filter((age) =>
      side === "below" ? ifr(set, age) < ifr(other, age) : ifr(set, age) > ifr(other, age),
    );
    return {
      value: list(found.map((age) => ageLabel(age, ages))) || undefined,
      source: cite(t.ifrSets, { ifr_set: [set, other], age: ages }),
    };
  };

/** A cell of Table S2 or S3. Without an age, it is the crude IFR. */
export const scaledRate =
  (place: string, age: number | undefined, column: "ifr" | "ifr_lower"): Measure =>
  ({ shares, crude }) => ({
    value: (age === undefined ? crude : shares.filter((row) => row.age === age)).find((row) => row.place === place)?.[
      column
    ],
    source: age === undefined ? cite(t.crudeIfrs, { place }) : cite(t.deathShares, { place, age }),
  });
