import type { TopLevelSpec } from "vega-lite";
import type { Citation } from "../../tables/citation.ts";
import type { Heading } from "../charts/theme.ts";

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
