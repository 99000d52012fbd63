import { valueAt } from "../common/collections.ts";
import { dateSpan } from "../common/dates.ts";
import { compact, percent, significant } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { byPlace } from "../tables/views.ts";
import { dotsAxis } from "./charts/dots.ts";
import { sectionHeads } from "./charts/rows.ts";
import { type Figure, infectionsDot } from "./figure.ts";

/** More rows than this no longer make one figure, so it then shows fewer places. */
const MOST_ROWS = 90;

/** The config's scenarios beside the main estimate, place by place. */
export function scenariosFigure(
  all: readonly Row<typeof t.scenarios>[],
  choices: readonly Row<typeof t.scenarioChoices>[],
  featured: readonly string[],
): Figure | undefined {
  const names = choices.map(({ scenario }) => scenario);
  if (names.length === 0) return undefined;
  const estimates = byPlace(all.filter(({ scenario }) => names.includes(scenario)));
  const drawable = featured.filter((place) => valueAt(estimates, place).every((row) => row.infections_lower > 0));
  const places = drawable.slice(0, Math.max(1, Math.floor(MOST_ROWS / names.length)));
  if (places.length === 0) return undefined;

  const rows = places.flatMap((place) => valueAt(estimates, place));
  const dots = rows.map(infectionsDot);
  const columns = [{ heading: "Infections", cells: rows.map((row) => compact(row.infections)) }];
  const optional = (heading: string, column: "prevalence" | "ratio", format: (value: number) => string): void => {
    const cells = rows.map((row) => (row[column] === null ? "" : format(row[column])));
    if (cells.some(Boolean)) columns.push({ heading, cells });
  };
  optional("Share\ninfected", "prevalence", percent);
  optional("Ratio\nto cases", "ratio", (ratio) => significant(ratio, 2));

  const fewer = places.length < featured.length ? ` ${places.length} of the ${featured.length} places are shown.` : "";
  return {
    id: "figure-scenarios",
    label: "Scenarios figure",
    title: "Infections under each scenario",
    subtitle: `Deaths up to ${dateSpan(rows.map(({ date }) => date))}.${fewer}`,
    caption:
      "Each place has a row for the main estimate and for each scenario. A lag changes only the cases that the estimate is compared with, and so only the ratio.",
    source: cite(t.scenarios, { scenario: names, place: places }),
    chart: {
      kind: "dots",
      names: rows.map(({ scenario }) => scenario),
      sections: sectionHeads(rows.map(({ place }) => place)),
      rowHeight: 16,
      dots,
      x: dotsAxis(dots, "count", "Infections (log scale)"),
      key: { value: "Estimate", line: "Interval" },
      columns,
    },
  };
}
