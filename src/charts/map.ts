import type { TopLevelSpec } from "vega-lite";
import atlas from "world-atlas/countries-110m.json" with { type: "json" };
import { percentLabel } from "./axes.ts";
import { framed, type Heading, INNER_WIDTH, MUTED, RAMP } from "./theme.ts";

const BREAKS = [0.0001, 0.001, 0.003, 0.01, 0.03, 0.1];
const NO_DEATHS = "no deaths";
const ANTARCTICA = "010";
const NO_ESTIMATE = "no estimate";
/** Not a shade of the ramp's hue, and outlined with dashes, so that it stands apart in grey print too. */
const NO_ESTIMATE_FILL = "#f3ead7";

const CLASSES = [
  `under ${percentLabel(BREAKS[0]!)}`,
  ...BREAKS.map((from, index) =>
    BREAKS[index + 1]
      ? `${percentLabel(from).slice(0, -1)}–${percentLabel(BREAKS[index + 1]!)}`
      : `${percentLabel(from)} or more`,
  ),
];

/** Countries shaded by a share, in an equal-area projection. `shares` is keyed by the UN's numeric code. */
export function mapChart(heading: Heading, shares: Map<number, number>): TopLevelSpec {
  const geometries = atlas.objects.countries.geometries
    .filter(({ id }) => id !== ANTARCTICA)
    .map((geometry) => {
      const share = shares.get(Number(geometry.id));
      return {
        ...geometry,
        properties: {
          band:
            share === undefined
              ? NO_ESTIMATE
              : share === 0
                ? NO_DEATHS
                : CLASSES[BREAKS.filter((from) => share >= from).length],
        },
      };
    });
  const topology = { ...atlas, objects: { countries: { type: "GeometryCollection", geometries } } };
  return framed(heading, {
    width: INNER_WIDTH - 2,
    height: 300,
    data: { values: topology, format: { type: "topojson", feature: "countries" } },
    projection: { type: "equalEarth", rotate: [-10, 0, 0] },
    mark: {
      type: "geoshape",
      stroke: MUTED,
      strokeWidth: 0.3,
      strokeDash: { expr: `datum.properties.band === '${NO_ESTIMATE}' ? [1.5, 1] : null` },
    },
    encoding: {
      fill: {
        field: "properties.band",
        type: "nominal",
        scale: { domain: [NO_DEATHS, ...CLASSES, NO_ESTIMATE], range: ["white", ...RAMP, NO_ESTIMATE_FILL] },
        legend: {
          orient: "bottom",
          direction: "horizontal",
          symbolType: "square",
          symbolStrokeWidth: 0.4,
          columnPadding: 6,
          labelOffset: 2,
          labelFontSize: 11,
        },
      },
    },
  });
}
