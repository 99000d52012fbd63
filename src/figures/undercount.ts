import { ENOUGH_DEATHS } from "../analysis/flags.ts";
import { dateSpan } from "../common/dates.ts";
import { compact, plural, significant } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { cite } from "../tables/citation.ts";
import { undercount } from "../tables/correction.ts";
import { logAxis } from "./charts/axes.ts";
import type { Doubts } from "./doubts.ts";
import type { Figure } from "./figure.ts";

/** Of `candidates`, those whose excess deaths raise the estimate by enough deaths to matter. */
export function undercountFigure(candidates: readonly Row<typeof undercount>[], doubts: Doubts): Figure | undefined {
  const rows = candidates
    .filter(
      (row) =>
        row.undercount > 1 &&
        row.recorded_deaths !== 0 &&
        (row.excess ?? 0) >= ENOUGH_DEATHS &&
        row.excess_of === row.place,
    )
    .sort((a, b) => b.undercount - a.undercount);
  if (rows.length === 0) return undefined;
  const places = rows.map(({ place }) => place);
  const dots = rows.map((row) => ({
    value: row.undercount,
    from: row.undercount_lower,
    to: row.undercount_upper,
    isDoubtful: doubts.has(row.place),
  }));
  const x = logAxis([1, ...dots.map(({ to }) => to)], "times", "Deaths for each one recorded (log scale)");
  return {
    id: "figure-undercount",
    label: "Undercount figure",
    title: "How many deaths went unrecorded",
    subtitle: `Excess deaths ÷ recorded deaths, up to ${dateSpan(rows.flatMap(({ date }) => date ?? []))}; ${plural(rows.length, "place")} with ${ENOUGH_DEATHS} excess deaths or more, of which some but not all were recorded.${doubts.note(places)}`,
    caption:
      "Not all excess deaths are COVID-19 deaths, and where a country publishes no counts of all deaths they are modelled. A dot without a line rests on counted deaths, or on a file without limits.",
    source: cite(undercount, { place: places }),
    chart: {
      kind: "dots",
      names: places.map(doubts.name),
      rowHeight: 14,
      dots,
      x,
      baseline: 1,
      mainColumns: [2],
      key: { value: "Undercount", line: "95% limits" },
      columns: [
        { heading: "Recorded", cells: rows.map((row) => compact(row.recorded_deaths)) },
        { heading: "Excess", cells: rows.map((row) => compact(row.excess)) },
        { heading: "Factor", cells: rows.map((row) => `×${significant(row.undercount, 2)}`) },
      ],
    },
  };
}
