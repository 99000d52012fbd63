import { beforeSurvey } from "../analysis/steps/calibration.ts";
import { indexBy, valueAt } from "../common/collections.ts";
import { dateSpan } from "../common/dates.ts";
import { percent } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { dotsAxis } from "./charts/dots.ts";
import { sectionHeads } from "./charts/rows.ts";
import type { Figure } from "./figure.ts";

const MOST_ROWS = 60;

/** The calibrated places before and after the survey. Of many, the surveyed ones and those with most deaths are shown. */
export function calibrationFigure(
  calibration: readonly Row<typeof t.calibration>[],
  summary: readonly Row<typeof t.summary>[],
): Figure | undefined {
  const steps = indexBy(calibration, ({ place }) => place);
  const all = summary.flatMap(
    ({ place, date, deaths, confirmed, population, prevalence, prevalence_lower: from, prevalence_upper: to }) => {
      if (!steps.get(place)?.rounds || !deaths || !population || !prevalence || !from || !to) return [];
      const step = valueAt(steps, place);
      const other = beforeSurvey({ ...step, deaths, confirmed, population }) / population;
      return { place, date, surveyed: step.surveyed, value: prevalence, from, to, other };
    },
  );
  if (all.length === 0) return undefined;
  const ofKind = (isSurveyed: boolean): typeof all => all.filter(({ surveyed }) => surveyed === isSurveyed);
  const surveyed = ofKind(true).slice(0, Math.max(MOST_ROWS / 2, MOST_ROWS - ofKind(false).length));
  const groups = [surveyed, ofKind(false).slice(0, MOST_ROWS - surveyed.length)];
  const rows = groups.flatMap((group) => group.toSorted((a, b) => b.value - a.value));
  const fewer =
    rows.length < all.length ? ` ${rows.length} of the ${all.length} places are shown, those with most deaths.` : "";
  return {
    id: "figure-calibration",
    label: "Calibration figure",
    title: "The share infected, before and after the survey",
    subtitle: `Deaths up to ${dateSpan(rows.map(({ date }) => date))}.${fewer}`,
    caption:
      "Both estimates are for the last day, and are truncated in the same way. The later one was fitted to the survey, so any agreement with it is no test of the method.",
    source: cite(t.calibration, { place: rows.map(({ place }) => place) }),
    chart: {
      kind: "dots",
      names: rows.map(({ place }) => place),
      sections: sectionHeads(rows.map((row) => (row.surveyed ? "Surveyed" : "Not surveyed"))),
      rowHeight: 17,
      mainColumns: [0, 1],
      dots: rows.map(({ value, from, to, other }) => ({ value, from, to, other })),
      x: dotsAxis(rows, "percent", "Share ever infected (log scale)"),
      key: { value: "After", line: "Its interval", other: "Before" },
      columns: [
        { heading: "Before", cells: rows.map(({ other }) => percent(other)) },
        { heading: "After", cells: rows.map(({ value }) => percent(value)) },
      ],
    },
  };
}
