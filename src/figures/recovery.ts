import { compact, signedPercent } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { cite } from "../tables/citation.ts";
import { recovery } from "../tables/sensitivity.ts";
import { dotsAxis } from "./charts/dots.ts";
import { type Figure, infectionsDot } from "./figure.ts";

/** Estimates from simulated deaths beside the infections that they were drawn from. */
export function recoveryFigure(unsorted: Row<typeof recovery>[]): Figure | undefined {
  if (unsorted.length === 0) return undefined;
  const rows = unsorted.toSorted((a, b) => b.true_infections - a.true_infections);
  const dots = rows.map((row) => ({ ...infectionsDot(row), other: row.true_infections }));
  return {
    id: "figure-recovery",
    label: "Recovery figure",
    title: "Estimated against true infections",
    subtitle: "Deaths were drawn at random from known infections, and the model was given only the deaths.",
    caption: "The error is the estimate ÷ the truth − 1.",
    source: cite(recovery),
    chart: {
      kind: "dots",
      names: rows.map(({ place }) => place),
      rowHeight: 22,
      mainColumns: [1, 2],
      dots,
      x: dotsAxis(dots, "count", "Infections (log scale)"),
      key: { value: "Estimate", line: "Interval", other: "Truth" },
      columns: [
        { heading: "Truth", cells: rows.map((row) => compact(row.true_infections)) },
        { heading: "Estimate", cells: rows.map((row) => compact(row.infections)) },
        { heading: "Error", cells: rows.map(({ error }) => signedPercent(error)) },
      ],
    },
  };
}
