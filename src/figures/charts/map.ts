import type { TopLevelSpec } from "vega-lite";
import atlas from "#copied/countries.json" with { type: "json" };
import { indexBy } from "../../common/collections.ts";
import { percent } from "../../common/format.ts";
import { median } from "../../common/statistics.ts";
import { percentLabel } from "./axes.ts";
import { type Frame, FULL_WIDTH, framed, INK, innerWidth, isNarrow, MUTED, RAMP } from "./theme.ts";

export interface MapPlace {
  name: string;
  /** The UN's numeric code. */
  m49: number;
  share: number;
  hasDeaths: boolean;
  /** The colour of a dot that marks the place. */
  dot: string | undefined;
}

/** Limits of the classes, for an epidemic that has reached few people, and for one that has reached many. */
const EARLY_BREAKS = [0.0001, 0.001, 0.003, 0.01, 0.03, 0.1];
const LATE_BREAKS = [0.01, 0.025, 0.05, 0.1, 0.2, 0.4];
const NO_DEATHS = "no deaths";
const ANTARCTICA = "010";
const NO_ESTIMATE = "no estimate";
/** Not a shade of the ramp's hue, and outlined with dashes, so that it stands apart in grey print too. */
const NO_ESTIMATE_FILL = "#f3ead7";
const HEIGHT = 300;

function classNames(breaks: number[]): string[] {
  const labels = breaks.map(percentLabel);
  const between = labels.slice(1).map((to, index) => `${labels[index]?.slice(0, -1)}–${to}`);
  return [`under ${labels[0]}`, ...between, `${labels.at(-1)} or more`];
}

/** Countries shaded by a share, in an equal-area projection. */
export function mapChart(frame: Frame, chart: { places: MapPlace[] }): TopLevelSpec {
  const places = indexBy(chart.places, ({ m49 }) => m49);
  const isLate = median([...places.values()].map(({ share }) => share)) >= 0.02;
  const breaks = isLate ? LATE_BREAKS : EARLY_BREAKS;
  const classes = classNames(breaks);
  const bandOf = (place: MapPlace | undefined): string | undefined => {
    if (!place) return NO_ESTIMATE;
    return place.hasDeaths ? classes[breaks.filter((from) => place.share >= from).length] : NO_DEATHS;
  };
  const geometries = atlas.objects.countries.geometries
    .filter(({ id }) => id !== ANTARCTICA)
    .map((geometry) => {
      const place = places.get(Number(geometry.id));
      return {
        ...geometry,
        properties: {
          band: bandOf(place),
          dot: place?.dot ?? null,
          ...(frame.isLive && {
            tip: place ? `${place.name}: ${percent(place.share)}` : NO_ESTIMATE,
            place: place?.name,
          }),
        },
      };
    });
  const topology = { ...atlas, objects: { countries: { type: "GeometryCollection", geometries } } };

  const legend = {
    orient: "bottom",
    direction: "horizontal",
    symbolType: "square",
    symbolStrokeWidth: 0.4,
    columnPadding: 6,
    labelOffset: 2,
    labelFontSize: 11,
    ...(frame.width < FULL_WIDTH && { columns: isNarrow(frame) ? 3 : 5 }),
  };
  const countries = {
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
        scale: { domain: [NO_DEATHS, ...classes, NO_ESTIMATE], range: ["white", ...RAMP, NO_ESTIMATE_FILL] },
        legend,
      },
      ...(frame.isLive && { tooltip: { field: "properties.tip" } }),
    },
  };
  const doubts = {
    transform: [
      { filter: "datum.properties.dot" },
      { calculate: "geoCentroid(null, datum)[0]", as: "longitude" },
      { calculate: "geoCentroid(null, datum)[1]", as: "latitude" },
    ],
    mark: {
      type: "circle",
      size: 20,
      opacity: 1,
      fill: { expr: "datum.properties.dot" },
      stroke: INK,
      strokeWidth: 0.5,
    },
    encoding: {
      longitude: { field: "longitude", type: "quantitative" },
      latitude: { field: "latitude", type: "quantitative" },
      ...(frame.isLive && { tooltip: { field: "properties.tip" } }),
    },
  };
  return framed(frame, {
    width: innerWidth(frame) - 2,
    height: Math.round((HEIGHT * frame.width) / FULL_WIDTH),
    data: { values: topology, format: { type: "topojson", feature: "countries" } },
    projection: { type: "equalEarth", rotate: [-10, 0, 0] },
    layer: geometries.some(({ properties }) => properties.dot) ? [countries, doubts] : [countries],
  });
}
