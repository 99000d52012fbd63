import type { TopLevelSpec } from "vega-lite";
import { itemAt } from "../../common/collections.ts";
import { compact, significant } from "../../common/format.ts";
import type { Bounds } from "../../model/types.ts";
import { type Axis, encode } from "./axes.ts";
import { intervalMark, rowsChart } from "./rows.ts";
import { FAINT, type Frame, fromField, INK } from "./theme.ts";

export interface Bar extends Bounds {
  name: string;
  colour: string;
  confirmed: number | null;
  ratio: number | null;
}

/** A bar for each place's estimate, with its interval, above a thin bar for its confirmed cases. */
export function barsChart(frame: Frame, { bars, x }: { bars: Bar[]; x: Axis }): TopLevelSpec {
  const hasCases = bars.some(({ confirmed }) => confirmed !== null);
  const withCases = <T>(item: T): T[] => (hasCases ? [item] : []);
  const rows = {
    names: bars.map(({ name }) => name),
    rowHeight: 30,
    mainColumns: hasCases ? [1, 3] : [0],
    columns: [
      ...withCases({ heading: "Confirmed", cells: bars.map(({ confirmed }) => compact(confirmed)) }),
      { heading: "Estimated", cells: bars.map(({ central }) => compact(central)) },
      {
        heading: "Interval",
        cells: bars.map(({ lower, upper }) =>
          upper === null ? `${compact(lower)} or more` : `${compact(lower)}–${compact(upper)}`,
        ),
      },
      ...withCases({ heading: "Ratio", cells: bars.map(({ ratio }) => significant(ratio, 2)) }),
    ],
    key: [
      { label: "Estimated infections", shape: "bar" as const, colour: FAINT },
      { label: "Interval", shape: "interval" as const, colour: INK },
      ...withCases({ label: "Confirmed cases", shape: "thin-bar" as const, colour: INK }),
    ],
  };

  return rowsChart(frame, rows, (middles) => {
    const data = {
      values: bars.map((bar, row) => ({
        ...bar,
        upper: bar.upper ?? bar.lower,
        y: itemAt(middles, row) - (hasCases ? 3 : 0),
      })),
    };
    const thick = (field: string, strokeWidth: number, mark: object): object => ({
      data,
      mark: { type: "rule", y: fromField("y"), strokeWidth, ...mark },
      encoding: { x: encode(field, x), x2: { datum: 0 } },
    });
    const cap = (field: string): object => ({
      data,
      mark: {
        type: "rule",
        y: { expr: "datum.y - 3.5" },
        y2: { expr: "datum.y + 3.5" },
        stroke: INK,
        strokeWidth: 1.2,
      },
      encoding: { x: encode(field, x) },
    });
    return [
      thick("central", 14, { stroke: fromField("colour"), opacity: 0.62 }),
      ...withCases(thick("confirmed", 4.5, { y: { expr: "datum.y + 10.5" }, stroke: INK })),
      { data, mark: intervalMark(INK), encoding: { x: encode("lower", x), x2: { field: "upper" } } },
      cap("lower"),
      cap("upper"),
    ];
  });
}
