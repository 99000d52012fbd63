// The steps of `published` and `refined`: equation 3, term by term.

import { groupBy, itemAt, valueAt } from "../../common/collections.ts";
import { sum } from "../../common/statistics.ts";
import type { Row } from "../../engine/table.ts";
import { ageLabel, GROUP_WIDTH } from "../../model/ages.ts";
import { infectionsByAge } from "../../model/estimate.ts";
import { IFR_LIMIT } from "../../model/split-deaths.ts";
import type { Choice } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { intervalsOf } from "../../tables/intervals.ts";
import type { Step } from "./derivation.ts";
import { ESTIMATED, exact } from "./derivation.ts";
import type { Model, Subject } from "./subject.ts";
import type { Workings } from "./workings.ts";

const BOUND_STEPS = {
  central: ["Infections: deaths × share ÷ IFR", "^(infections|prevalence|ratio)$"],
  lower: ["Lower bound: the same with the upper IFR limits", "_lower$"],
  upper: ["Upper bound: the same with the lower IFR limits", "_upper$"],
} as const;

export function linearModel(workings: Workings, { place, estimate, settings, isMain, isBrief }: Subject): Model {
  const { ifr: ifr_set, mapping, split } = settings.choices[0];
  const groups = isMain
    ? workings.find(t.deathShares, { place: place.place })
    : workings.find(t.deathSharesByChoice, { place: place.place, ifr_set, mapping, split });
  const bounds = eachLimit((bound) => {
    const shares = intervalsOf(groups, "share")[bound];
    const ifrs = intervalsOf(groups, "ifr")[IFR_LIMIT[bound]];
    const terms = infectionsByAge(estimate.deaths, place.recorded, shares, ifrs);
    const infections = sum(terms.map((term) => term.infections));
    const table = [
      ["ages", "share", "deaths", "÷ IFR", "= infections"],
      ...terms.map((term, at) => [
        ageLabel(term.age),
        ...[itemAt(shares, at), term.deaths, term.ifr].map(exact),
        term.infections.toFixed(1),
      ]),
      ["sum", exact(sum(shares)), exact(sum(terms.map((term) => term.deaths))), "", infections.toFixed(1)],
    ];
    const [title, columns] = BOUND_STEPS[bound];
    const words = title.replace("share", `share (split ${groups[0]?.split})`);
    return { infections, step: { title: words, columns, lines: [{ table }] } };
  });
  const rates = rateStep(workings, isMain ? place.life_table : undefined, settings.choices[0], groups, isBrief);
  return {
    steps: [{ ...rates, columns: ESTIMATED }, ...Object.values(bounds).map(({ step }) => step)],
    infections: eachLimit((bound) => bounds[bound].infections),
  };
}

const rounded = (value: number | null, decimals: number): string =>
  value === null ? "" : String(Number(value.toFixed(decimals)));

/** How the IFRs of these age groups come from the reference's. The single years of a scenario are not stored. */
export function rateStep(
  { find, sets }: Workings,
  lifeTable: string | undefined,
  { ifr: set, mapping }: Choice,
  groups: readonly { age: number; ifr: number }[],
  isBrief = false,
): Step {
  const { label, reference } = sets.find(({ name }) => name === set) ?? { label: set };
  const years = groupBy(find(t.matchedAges, { place: lifeTable ?? [] }), ({ age }) => age - (age % GROUP_WIDTH));
  // A project's own mapping need not match single years.
  if (groups.some(({ age }) => !years.has(age)))
    return {
      title: `IFRs, as stage 04 made them from those of ${label} with the mapping ${mapping}`,
      lines: [{ table: groups.map(({ age, ifr }) => [ageLabel(age), exact(ifr)]), hasHeader: false }],
    };

  const shown = groups.flatMap(({ age }) => valueAt(years, age));
  const hasMatches = !isBrief && shown.some(({ matched_at }) => typeof matched_at === "number");
  const table = groups.flatMap(({ age, ifr }) => {
    const row = (name: string, textOf: (year: Row<typeof t.matchedAges>) => string, end = ""): string[] => [
      name,
      ...valueAt(years, age).map(textOf),
      end,
    ];
    return [
      row(`${ageLabel(age)} matched to`, (year) => rounded(year.reference_age, 2) || "filled"),
      ...(hasMatches
        ? [
            row("  years left there", (year) => rounded(year.reference_ex, 2)),
            row("  as at the exact age", (year) => rounded(year.matched_at, 2)),
            row("  with years left", (year) => rounded(year.ex, 2)),
          ]
        : []),
      row("  IFR", (year) => year.ifr.toPrecision(4), `mean ${exact(ifr)}`),
    ];
  });
  const notes = [
    mapping === "grid" &&
      "The grid mapping writes each match to the year before that of its exact age, as the authors did.",
    shown.some((year) => year.reference_age === null) &&
      'An age marked "filled" has no match. It takes the IFR of the age before it, or the smallest IFR if it is under 5.',
    "The IFRs of single years come from a curve through the reference's age groups, which is table ungrouped_ifr.",
  ];
  return {
    title:
      mapping === "none"
        ? `IFRs of ${label}, not mapped`
        : `IFRs of ${label}: each year of age in ${lifeTable} is matched to the age in ${reference} with the same remaining life expectancy (${mapping} mapping)`,
    lines: [{ table, hasHeader: false }, ...notes.filter((note) => note !== false)],
  };
}
