// One IFR: a reference's, or a place's after the mapping.

import type { SourceLine } from "../../analysis/source-lines.ts";
import type { CellRef } from "../../analysis/terms.ts";
import type { Value } from "../../common/csv.ts";
import { GROUP_WIDTH, SINGLE_YEARS } from "../../model/ages.ts";
import { ifrsAt } from "../../model/map-ifr.ts";
import type { Choice } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { intervalsOf } from "../../tables/intervals.ts";
import type { Calc } from "./arithmetic.ts";
import { equation, of } from "./arithmetic.ts";
import type { Step } from "./derivation.ts";
import { citing } from "./derivation.ts";
import { rateStep } from "./linear.ts";
import type { Workings } from "./workings.ts";

export function rateWorking(
  workings: Workings,
  { table, column }: CellRef,
  row: Record<string, Value>,
  choice: Choice,
): { steps: Step[]; calc?: Calc } {
  const { find, lines, sets } = workings;
  const sourcesOf = (name: Value | undefined): SourceLine[] =>
    sets.filter((set) => set.name === name).flatMap(lines.ofSet);
  const asStep = (sources: SourceLine[]): Step => ({ title: "Sources", lines: citing(sources) });
  if (table === "ifr_sets") return { steps: [asStep(sourcesOf(row.ifr_set).slice(0, 1))] };

  const [place] = find(t.estimatedPlaces, { place: row.place ?? null });
  const [lifeTable, age] = [table === "death_shares" && place ? place.life_table : String(row.place), Number(row.age)];
  const ofPlace = place ? lines.ofPlace(place).filter(({ input }) => input.startsWith("life")) : [];
  const steps = [
    asStep([...sourcesOf(choice.ifr), ...ofPlace]),
    rateStep(workings, lifeTable, choice, [{ age, ifr: Number(row.ifr) }]),
  ];
  const years = find(t.matchedAges, { place: lifeTable });
  if (years.length < SINGLE_YEARS) return { steps };
  const meanOf = (rates: number[]): Calc => of("mean", rates.slice(age, age + GROUP_WIDTH));
  if (column === "ifr") return { steps, calc: meanOf(years.map(({ ifr }) => ifr)) };

  const curves = intervalsOf(find(t.ungroupedIfr), "ifr");
  const matched = years.map(({ reference_age }) => reference_age);
  const means = Object.entries(curves).map(([limit, curve]) =>
    equation(
      limit === "central" ? "mean of the central values" : `mean of the ${limit} limits`,
      meanOf(ifrsAt(matched, curve, choice.mapping)),
    ),
  );
  const words = "The limits are read at the same ages. They can then cross the central value, so the three are sorted.";
  const results = means.map(({ result }) => result);
  return {
    steps: [...steps, { title: "The limits", lines: [words, ...means] }],
    calc: of(column === "ifr_lower" ? "min" : "max", results),
  };
}
