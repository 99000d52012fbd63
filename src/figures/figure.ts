import { indexBy } from "../common/collections.ts";
import type { Row } from "../engine/table.ts";
import type { Citation } from "../tables/citation.ts";
import type { InfectionColumns } from "../tables/intervals.ts";
import type { figures } from "../tables/outputs.ts";
import type { charts } from "../tables/steps.ts";
import type { Chart } from "./charts/chart.ts";
import type { Dot } from "./charts/dots.ts";

/** What a figure shows and says. The charts know how to draw, and nothing of the analysis. */
export interface Figure {
  id: string;
  label: string;
  title: string;
  subtitle: string;
  caption: string;
  source: Citation;
  chart: Chart;
}

/** The id and label of a figure that is numbered as in the paper. */
export const numbered = (number: string): Pick<Figure, "id" | "label"> => ({
  id: `figure-${number.toLowerCase()}`,
  label: `Figure ${number}`,
});

/** An estimate on its interval, which ends at the estimate if there is no upper bound. */
export const infectionsDot = (row: InfectionColumns): Dot => ({
  value: row.infections,
  from: row.infections_lower,
  to: row.infections_upper ?? row.infections,
});

export const isOfPlace = ({ id }: { id: string }): boolean => id.startsWith("places/");

type FigureRow = Row<typeof figures>;

export function chartRows(all: readonly Figure[], drawn: readonly FigureRow[]): Row<typeof charts>[] {
  const files = indexBy(drawn, ({ id }) => id);
  return all.map(({ source: _, ...figure }) => ({
    ...figure,
    chart: JSON.stringify(figure.chart),
    svg: files.get(figure.id)?.svg ?? null,
  }));
}

export type StoredFigure = Omit<Figure, "source">;

/** Those of the charts that the analysis shows. A project that replaces stage 09 has other figures, perhaps with the same ids. */
export function storedFigures(stored: readonly Row<typeof charts>[], drawn: readonly FigureRow[]): StoredFigure[] {
  const files = indexBy(drawn, ({ id }) => id);
  return stored
    .filter(({ id, svg }) => svg === (files.get(id)?.svg ?? null))
    .map(({ svg: _, ...row }) => ({ ...row, chart: JSON.parse(row.chart) }));
}
