// The figures of an analysis of every place.
import { CHECKS, ENOUGH_DEATHS } from "../analysis/flags.ts";
import { logAxis, percentLabel } from "../charts/axes.ts";
import { dotsChart } from "../charts/dots.ts";
import { mapChart } from "../charts/map.ts";
import { scatterChart } from "../charts/scatter.ts";
import { groupBy, indexBy, unique } from "../common/collections.ts";
import { dateSpan, longDate } from "../common/dates.ts";
import { slug } from "../common/escape.ts";
import { compact, percent, plural, significant } from "../common/format.ts";
import type { Row } from "../pipeline/table.ts";
import { findCountry } from "../places/countries.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { byPlace } from "../tables/views.ts";
import type { Figure } from "./figure.ts";

export interface WorldData {
  summary: Row<typeof t.summary>[];
  methods: Row<typeof t.methods>[];
  assumptions: Row<typeof t.assumptions>[];
  surveys: Row<typeof t.surveyEstimates>[];
  /** The method and the IFRs in words. */
  basis: string;
}

export const worldFigures = (data: WorldData): Figure[] =>
  [map(data), ranking(data), validation(data), ...assumptions(data)].filter((figure) => figure !== undefined);

const upTo = ({ summary }: WorldData): string => `Deaths up to ${dateSpan(summary.map(({ date }) => date))}`;

function map(data: WorldData): Figure {
  const shares = data.summary.flatMap(({ place, prevalence }): [number, number][] => {
    const country = findCountry(place);
    return country && prevalence !== null ? [[country.m49, prevalence]] : [];
  });
  return {
    id: "figure-map",
    label: "Map",
    title: "Share of the population infected",
    subtitle: `${upTo(data)}. ${data.basis}.`,
    caption:
      "Central estimates. Where deaths go unrecorded, a country looks lighter than it is. Small places are in the data but not on the map, whose borders are Natural Earth’s.",
    source: cite(t.summary),
    chart: (heading) => mapChart(heading, new Map(shares)),
  };
}

function ranking(data: WorldData): Figure | undefined {
  const large = new Set(
    data.summary.filter(({ deaths, prevalence }) => deaths >= ENOUGH_DEATHS && prevalence).map(({ place }) => place),
  );
  if (large.size === 0) return undefined;
  const under = (method: string): Row<typeof t.methods>[] =>
    data.methods.filter((row) => row.method === method && large.has(row.place));
  const published = indexBy(under("published"), ({ place }) => place);
  const rows = under("refined").sort((a, b) => b.prevalence! - a.prevalence!);
  const dots = rows.map((row) => ({
    value: row.prevalence!,
    from: row.prevalence_lower!,
    to: row.prevalence_upper!,
    other: published.get(row.place)!.prevalence!,
  }));
  return {
    id: "figure-ranking",
    label: "Ranking",
    title: "Places by the share of the population infected",
    subtitle: `${upTo(data)}; the ${plural(rows.length, "place")} with ${ENOUGH_DEATHS} deaths or more, under both methods.`,
    caption:
      "The methods differ most where the population is young, since the published one puts two thirds of deaths at 80+ everywhere.",
    source: cite(t.methods, { place: [...large] }),
    chart: (heading) =>
      dotsChart(heading, {
        names: rows.map(({ place }) => place),
        rowHeight: 14,
        dots,
        x: logAxis(
          dots.flatMap(({ from, to, other }) => [from, to, other]),
          percentLabel,
          "Share ever infected (log scale)",
        ),
        key: { value: "Refined", line: "Its interval", other: "Published" },
        columns: [
          { heading: "Refined", cells: dots.map(({ value }) => percent(value)) },
          { heading: "Published", cells: dots.map(({ other }) => percent(other)) },
        ],
      }),
  };
}

function validation({ surveys }: WorldData): Figure | undefined {
  if (surveys.length === 0) return undefined;
  const miss = (row: Row<typeof t.surveyEstimates>): number => Math.abs(Math.log(row.prevalence! / row.survey));
  const points = [...groupBy(surveys, ({ method }) => method)].flatMap(([method, rows]) => {
    const worst = rows.reduce((a, b) => (miss(b) > miss(a) ? b : a));
    return rows.map((row) => ({
      panel: `The ${method} method`,
      x: row.survey,
      y: row.prevalence!,
      lower: row.prevalence_lower!,
      upper: row.prevalence_upper!,
      label: row === worst ? row.place : undefined,
    }));
  });
  const x = logAxis(
    points.map((point) => point.x),
    percentLabel,
    "Survey (log scale)",
  );
  const y = logAxis(
    points.flatMap(({ lower, upper }) => [lower, upper]),
    percentLabel,
    "Estimate (log scale)",
  );
  return {
    id: "figure-validation",
    label: "Validation figure",
    title: "Estimated prevalence against national antibody surveys",
    subtitle: `${plural(unique(surveys.map(({ line }) => line)).length, "survey round")} in ${plural(byPlace(surveys).size, "place")}, ${dateSpan(surveys.map(({ date }) => date))}. On the dashed line the two agree.`,
    caption:
      "Each point is one round, with the estimate and its interval for the round’s middle day. The worst miss is named.",
    source: cite(t.surveyEstimates),
    chart: (heading) => scatterChart(heading, points, x, y),
  };
}

function assumptions(data: WorldData): Figure[] {
  const taken = new Set<string>();
  const groups = byPlace(data.assumptions);
  return data.summary.map(({ place, date, deaths, infections, flags }) => {
    const doubts = (flags ?? "")
      .split(" ")
      .filter((flag) => CHECKS[flag]?.impossible || flag === "few-deaths")
      .map((flag) => CHECKS[flag]!.meaning);
    const rows = groups.get(place)!;
    let name = slug(place) || "place";
    for (let copy = 2; taken.has(name); copy++) name = `${slug(place) || "place"}-${copy}`;
    taken.add(name);
    return {
      id: `places/${name}`,
      label: place,
      title: `${place}: how far each assumption moves the estimate`,
      subtitle: `Main estimate: ${compact(infections)} infections from ${plural(deaths, "death")} up to ${longDate(date)}. ${data.basis}.${doubts.length > 0 ? ` Flagged: ${doubts.join("; ")}.` : ""}${deaths === 0 ? " With no deaths, the factors are those of infections for each death." : ""}`,
      caption: "Each row changes one assumption and keeps the others.",
      source: cite(t.assumptions, { place }),
      chart: (heading) =>
        dotsChart(heading, {
          names: rows.map(({ choice }) => choice),
          sections: rows.map(({ assumption }, index) => (assumption === rows[index - 1]?.assumption ? "" : assumption)),
          rowHeight: 16,
          dots: rows.map(({ factor }) => ({ value: factor, from: 1, to: factor })),
          x: logAxis(
            [1, ...rows.map(({ factor }) => factor)],
            (tick) => `×${tick}`,
            "Estimate ÷ main estimate (log scale)",
          ),
          baseline: 1,
          key: {},
          columns: [
            { heading: "Factor", cells: rows.map(({ factor }) => `×${significant(factor, 2)}`) },
            { heading: "Infections", cells: rows.map((row) => compact(row.infections)) },
          ],
        }),
    };
  });
}
