// IFRs and life tables by single year of age, as tables.

import { table } from "arquero";
import { mustExist, range, valueAt } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { hintFor, say } from "../../common/message.ts";
import { type Row, rows, type Table } from "../../engine/table.ts";
import { SINGLE_YEARS } from "../../model/ages.ts";
import { smoothLifeExpectancy } from "../../model/smooth-life-expectancy.ts";
import type { LifeTable, Mapping } from "../../model/types.ts";
import { ungroupIfr } from "../../model/ungroup-ifr.ts";
import type { ifrSets, lifeExpectancy } from "../../tables/inputs.ts";
import { toColumns } from "../../tables/intervals.ts";
import { byPlace, ifrSetsOf, lifeTablesOf } from "../../tables/views.ts";

type LifeTables = Table<Row<typeof lifeExpectancy>>;

/** One IFR set by single year of age: the columns `age`, `ifr`, `ifr_lower`, `ifr_upper`, `shape`, `reference` and `label`. */
export function ungroupIfrs(sets: Table<Row<typeof ifrSets>>, name: string, mapping: Mapping): Table {
  const [{ groups, reference, label }] = ifrSetsOf(rows(sets), name);
  const curves = ungroupIfr(groups, mapping);
  const age = range(curves.central.length);
  const same = { shape: age.map(() => curves.shape), reference: age.map(() => reference), label: age.map(() => label) };
  return table({ age, ...toColumns("ifr", (limit) => curves[limit]), ...same });
}

/** Stage 03 runs once for each IFR set, and the smoothing is slow and the same each time. */
const smoothed = new WeakMap<object, number[]>();

/** The same rows, with each place's `ex` replaced by the smoothing spline of appendix 2. */
export function smoothLifeTables(lifeTables: LifeTables): Table {
  const key = mustExist(lifeTables.column("ex"), "life expectancy");
  const isWhole = !lifeTables.isFiltered() && !lifeTables.isOrdered();
  const ex = (isWhole && smoothed.get(key)) || smoothedValues(rows(lifeTables));
  if (isWhole) smoothed.set(key, ex);
  return lifeTables.reify().assign({ ex });
}

function smoothedValues(all: Row<typeof lifeExpectancy>[]): number[] {
  const curves = new Map([...lifeTablesOf(all)].map(([place, own]) => [place, smoothLifeExpectancy(own)]));
  return all.map(({ place, age }) => {
    const { ages, ex } = valueAt(curves, place);
    return ex[ages.indexOf(age)] as number;
  });
}

/** The life table of the country that the IFRs belong to. The mapping `none` needs none. */
export function referenceLifeTable(
  lifeTables: LifeTables,
  ifrs: Table<{ reference: string | null }>,
  mapping: Mapping,
): LifeTable {
  const reference = ifrs.get("reference", 0);
  const own = lifeTables.params({ reference }).filter("(d, $) => d.place === $.reference");
  if (own.numRows() > 0 || mapping === "none") return { ages: [...own.array("age")], ex: [...own.array("ex")] };
  throw new UserError(
    say`The reference country of the IFRs, ${reference}, has no life table here. Add one, or use ${hintFor("--reference PLACE or --mapping none", 'reference: "PLACE" or mapping: "none"')}.`,
  );
}

type Cell = number | null;

/**
 * A row for each place and each year of age from 0 to 89, with `place`, `iso3`, `age` and the columns that `compute`
 * gives. Each is a list of the 90 values, or one value for all.
 */
export function eachLifeTable(
  lifeTables: LifeTables,
  compute: (lifeTable: LifeTable) => Record<string, Cell | readonly Cell[]>,
): Table {
  const places = [...byPlace(rows(lifeTables))];
  const age = range(SINGLE_YEARS);
  const columns: Record<string, unknown[]> = {};
  for (const [index, [place, own]] of places.entries()) {
    const computed = compute({ ages: own.map((row) => row.age), ex: own.map((row) => row.ex) });
    for (const [name, values] of Object.entries({ place, iso3: own[0].iso3, age, ...computed })) {
      columns[name] ??= new Array(places.length * SINGLE_YEARS);
      const cells = columns[name];
      for (const year of age) cells[index * SINGLE_YEARS + year] = Array.isArray(values) ? values[year] : values;
    }
  }
  return table(columns);
}
