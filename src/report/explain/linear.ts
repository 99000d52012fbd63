// The steps of `published` and `refined`: equation 3, term by term.
import { groupBy, itemAt, valueAt } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import type { Row } from "../../engine/table.ts";
import { ageLabel, GROUP_WIDTH } from "../../model/ages.ts";
import { infectionsByAge } from "../../model/estimate.ts";
import { IFR_LIMIT } from "../../model/split-deaths.ts";
import type { Choice, Interval } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { intervalsOf } from "../../tables/intervals.ts";
import { exact, type Line, type Step } from "./derivation.ts";
import type { Workings } from "./workings.ts";

export function linearSteps(
  workings: Workings,
  place: Row<typeof t.estimatedPlaces>,
  deaths: number,
  choice: Choice,
): Step[] {
  const groups = workings.of(t.deathShares, place.place);
  function quotients(bound: keyof Interval): Line[] {
    const shares = intervalsOf(groups, "share")[bound];
    const terms = infectionsByAge(deaths, place.recorded, shares, intervalsOf(groups, "ifr")[IFR_LIMIT[bound]]);
    const rows = terms.map((term, group) => [
      ageLabel(term.age),
      exact(itemAt(shares, group)),
      exact(term.deaths),
      exact(term.ifr),
      term.infections.toFixed(1),
    ]);
    const total = [
      "sum",
      exact(sum(shares)),
      exact(sum(terms.map((term) => term.deaths))),
      "",
      sum(terms.map((term) => term.infections)).toFixed(1),
    ];
    return [{ table: [["ages", "share", "deaths", "÷ IFR", "= infections"], ...rows, total] }];
  }
  return [
    ifrStep(workings, place.life_table, choice, groups),
    { title: `Infections: deaths × share (split ${itemAt(groups, 0).split}) ÷ IFR`, lines: quotients("central") },
    { title: "Lower bound: the same with the upper IFR limits", lines: quotients("lower") },
    { title: "Upper bound: the same with the lower IFR limits", lines: quotients("upper") },
  ];
}

function ifrStep(
  workings: Workings,
  lifeTable: string,
  { ifr: set, mapping }: Choice,
  groups: Row<typeof t.deathShares>[],
): Step {
  const { label, reference } = workings.sets.find(({ name }) => name === set) ?? { label: set };
  const years = groupBy(workings.of(t.matchedAges, lifeTable), ({ age }) => age - (age % GROUP_WIDTH));
  const title =
    mapping === "none"
      ? `IFRs of ${label}, not mapped`
      : `IFRs of ${label}: each year of age in ${lifeTable} is matched to the age in ${reference} with the same remaining life expectancy (${mapping} mapping)`;
  // A project's own mapping need not match single years, and those of a scenario are not stored.
  if (groups.some(({ age }) => !years.has(age)))
    return {
      title: `IFRs, as stage 04 made them from those of ${label} with the mapping ${mapping}`,
      lines: [{ table: groups.map(({ age, ifr }) => [ageLabel(age), exact(ifr)]), hasHeader: false }],
    };

  const table = groups.flatMap(({ age, ifr }) => [
    [
      `${ageLabel(age)} matched to`,
      ...valueAt(years, age).map((year) =>
        year.reference_age === null ? "filled" : String(Number(year.reference_age.toFixed(2))),
      ),
      "",
    ],
    ["  IFR", ...valueAt(years, age).map((year) => year.ifr.toPrecision(4)), `mean ${exact(ifr)}`],
  ]);
  const hasGaps = [...years.values()].flat().some((year) => year.reference_age === null);
  const gaps =
    'An age marked "filled" has no match. It takes the IFR of the age before it, or the smallest IFR if it is under 5.';
  return { title, lines: [{ table, hasHeader: false }, ...(hasGaps ? [gaps] : [])] };
}
