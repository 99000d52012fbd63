// Tables S1 to S3 of the paper.

import { describeIfr } from "../analysis/describe.ts";
import { cell } from "../analysis/terms.ts";
import { groupBy, indexBy, itemAt, unique, valueAt } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { list, significant } from "../common/format.ts";
import { AGE_GROUPS, ageLabel } from "../model/ages.ts";
import { cite } from "../tables/citation.ts";
import { ifrSets } from "../tables/inputs.ts";
import { deathShares } from "../tables/model.ts";
import { crudeIfrs } from "../tables/outputs.ts";
import { byPlace } from "../tables/views.ts";
import type { ReportData } from "./data.ts";
import type { DisplayTable, Inline } from "./document.ts";
import { factsOf } from "./document.ts";
import { threeDigits } from "./headline.ts";

export interface SupplementTable extends DisplayTable {
  id: string;
  /** The header and the rows at full precision. */
  csv: Value[][];
}

const hyphenated = (label: string): string => label.replace("–", "-");

export type RatesData = Pick<ReportData, "sets" | "places" | "deathShares" | "crudeIfrs" | "methodSettings"> & {
  params: Pick<ReportData["params"], "mapping" | "checkClaims">;
};

export const supplementTables = (data: RatesData): SupplementTable[] => [
  referenceIfrs(data),
  scaledIfrs(data, "central"),
  scaledIfrs(data, "upper"),
];

function referenceIfrs({ sets }: RatesData): SupplementTable {
  const { name, label, reference, groups } = sets[0];
  const ages = groups.map(({ age }) => age);
  const rows = groups.map(({ age, central, lower, upper }) => ({
    label: ageLabel(age, ages),
    rates: [central, lower, upper],
    cells: (["ifr", "ifr_lower", "ifr_upper"] as const).map((column) => cell(ifrSets, { ifr_set: name, age }, column)),
  }));
  return {
    id: "table-s1",
    label: "Table S1",
    title: `The infection fatality rates of ${label}`,
    header: ["Age group", "IFR", "Lower limit", "Upper limit"],
    rows: rows.map(({ label, rates, cells }) => [
      label,
      ...rates.map((rate, at) => ({
        text: significant(rate, 6).replace(/(\.\d*?[1-9])0+$/, "$1"),
        source: itemAt(cells, at),
      })),
    ]),
    csv: [["age", "ifr", "ifr_lower", "ifr_upper"], ...rows.map(({ label, rates }) => [hyphenated(label), ...rates])],
    textColumns: 1,
    note: `Rates are fractions.${reference ? ` This analysis takes them to apply in ${reference}.` : ""}`,
    source: cite(ifrSets, { ifr_set: name }),
  };
}

/** `bound` is the bound of infections: the upper one comes from the lower IFR limit. */
function scaledIfrs(data: RatesData, bound: "central" | "upper"): SupplementTable {
  const { reference } = data.sets[0];
  const groups = byPlace(data.deathShares);
  const hasReference = reference !== null && groups.has(reference) && data.params.mapping !== "none";
  const featured = data.places.flatMap(({ place, featured }) => (featured ? place : []));
  const column = bound === "central" ? "ifr" : "ifr_lower";
  const crude = indexBy(data.crudeIfrs, ({ place }) => place);
  const names = unique([...featured, ...(hasReference ? [reference] : [])]);
  const rows = names.map((place) => {
    const { iso3 } = data.places.find((row) => row.place === place)!;
    const cells = [
      ...valueAt(groups, place).map((row) => factsOf(deathShares, row)(column, threeDigits)),
      factsOf(crudeIfrs, valueAt(crude, place))(column, threeDigits),
    ];
    return { place, iso3, cells, rates: [...valueAt(groups, place), valueAt(crude, place)].map((row) => row[column]) };
  });
  const number = bound === "central" ? "S2" : "S3";
  const ages = AGE_GROUPS.map((age) => ageLabel(age));
  return {
    id: `table-${number.toLowerCase()}`,
    label: `Table ${number}`,
    title:
      bound === "central"
        ? "Scaled IFRs, central values"
        : `Scaled IFRs at their lower limit${data.methodSettings.corrected ? "" : ", which gives the upper bound of infections"}`,
    header: ["Place", ...ages, "Crude"],
    rows: distinctRows(rows),
    csv: [
      ["place", "iso3", ...ages.map(hyphenated), "crude"],
      ...rows.map(({ place, iso3, rates }) => [place, iso3, ...rates]),
    ],
    textColumns: 1,
    note:
      `${describeIfr(data.sets[0], data.params.mapping)}, as fractions. The crude IFR is that of all ages together.` +
      (data.methodSettings.choices.length > 1
        ? " These are only the first of the rates that the method averages."
        : "") +
      (hasReference ? ` ${reference} is the reference, mapped onto itself.` : "") +
      (hasReference && data.params.mapping === "grid"
        ? " Its rates come out above the published ones because the grid mapping makes everyone a year older."
        : "") +
      (data.params.checkClaims === true ? " The paper calls that row Hubei, and has no row for Brazil." : ""),
    source: cite(deathShares, { place: names }),
  };
}

/** Places that borrow one life table have the same rates, and share a row. */
function distinctRows(rows: readonly { place: string; rates: number[]; cells: Inline[] }[]): Inline[][] {
  return [...groupBy(rows, ({ rates }) => rates.join()).values()].map((alike) => {
    const places = alike.map(({ place }) => place);
    return [list(places, 3), ...alike[0].cells];
  });
}
