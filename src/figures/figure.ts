import type { TopLevelSpec } from "vega-lite";
import type { Heading } from "../charts/theme.ts";
import { unique } from "../common/collections.ts";
import { longDate } from "../common/dates.ts";
import type { Citation } from "../tables/citation.ts";

/** What a figure shows and says. The charts know how to draw, and nothing of the analysis. */
export interface Figure extends Heading {
  id: string;
  label: string;
  caption: string;
  source: Citation;
  chart(heading: Heading): TopLevelSpec;
}

/** The id and label of a figure that is numbered as in the paper. */
export const numbered = (number: string): Pick<Figure, "id" | "label"> => ({
  id: `figure-${number.toLowerCase()}`,
  label: `Figure ${number}`,
});

/** `13 May 2020`, or `22 January to 13 May 2020` if the dates differ. */
export function dateSpan(dates: readonly string[]): string {
  const sorted = unique(dates).sort();
  const [first, last] = [sorted[0]!, sorted.at(-1)!];
  if (first === last) return longDate(last);
  return `${first.slice(0, 4) === last.slice(0, 4) ? longDate(first).slice(0, -5) : longDate(first)} to ${longDate(last)}`;
}
