import { entryOf } from "../common/collections.ts";
import { dateSpan } from "../common/dates.ts";
import { compact, percent } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { WHO_REGIONS } from "../model/groups/who-regions.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { intervalOf } from "../tables/intervals.ts";
import { dotsAxis } from "./charts/dots.ts";
import type { Figure } from "./figure.ts";

type Group = Row<typeof t.groups>;

/** WHO's regions and the config's own groups, but not those that every analysis has. */
export const isNamedGroup = ({ group }: Group): boolean => group !== "all" && group !== "featured";

/** By the share infected, or by infections if a group's population is unknown. */
export function groupsFigure(all: readonly Group[], basis: string): Figure | undefined {
  const drawable = all.filter((row) => isNamedGroup(row) && row.infections_lower > 0);
  if (drawable.length === 0) return undefined;
  const measure = drawable.every(({ prevalence }) => prevalence !== null) ? "prevalence" : "infections";
  const rows = drawable.toSorted((a, b) => (b[measure] ?? 0) - (a[measure] ?? 0));
  const dots = rows.map((row) => {
    const { central, lower, upper } = intervalOf(row, measure);
    return { value: central ?? 0, from: lower ?? 0, to: upper ?? central ?? 0 };
  });

  const shares = { heading: "Share\ninfected", cells: rows.map(({ prevalence }) => percent(prevalence)) };
  const kind = rows.every(({ group }) => entryOf(WHO_REGIONS, group)) ? "WHO region" : "group of places";
  return {
    id: "figure-groups",
    label: "Groups figure",
    title: `${measure === "prevalence" ? "The share infected" : "Infections"} in each ${kind}`,
    subtitle: `Deaths up to ${dateSpan(rows.map(({ date }) => date))}. ${basis}.`,
    caption: "Each estimate is the sum of the estimates of the group’s places.",
    source: cite(t.groups, { group: rows.map(({ group }) => group) }),
    chart: {
      kind: "dots",
      names: rows.map(({ group }) => group),
      rowHeight: 24,
      dots,
      x:
        measure === "prevalence"
          ? dotsAxis(dots, "percent", "Share ever infected (log scale)")
          : dotsAxis(dots, "count", "Infections (log scale)"),
      key: { value: "Estimate", line: "Interval" },
      columns: [
        ...(measure === "prevalence" ? [shares] : []),
        { heading: "Infections", cells: rows.map(({ infections }) => compact(infections)) },
      ],
    },
  };
}
