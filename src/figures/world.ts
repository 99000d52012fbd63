// The figures of an analysis of every place.

import { ENOUGH_DEATHS, FLAGS } from "../analysis/flags.ts";
import { indexBy, unique, valueAt } from "../common/collections.ts";
import { dateSpan, longDate } from "../common/dates.ts";
import { slug } from "../common/escape.ts";
import { capital, compact, percent, plural, significant } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import { findCountry } from "../inputs/places/countries.ts";
import { isCountry } from "../inputs/places/match.ts";
import { cite } from "../tables/citation.ts";
import * as t from "../tables/index.ts";
import { byPlace, known } from "../tables/views.ts";
import { logAxis } from "./charts/axes.ts";
import { dotsAxis } from "./charts/dots.ts";
import { sectionHeads } from "./charts/rows.ts";
import { DOUBTS, type Doubts } from "./doubts.ts";
import type { Figure } from "./figure.ts";
import { stableNames } from "./stable-names.ts";

export interface WorldData {
  summary: Row<typeof t.summary>[];
  methods: Row<typeof t.methods>[];
  assumptions: Row<typeof t.assumptions>[];
  isCorrected: boolean;
  doubts: Doubts;
  /** The method and the IFRs in words. */
  basis: string;
}

export const worldFigures = (data: WorldData): Figure[] =>
  [map(data), ranking(data), ...assumptions(data)].filter((figure) => figure !== undefined);

const DOTS: Record<string, { colour: string; note: string } | undefined> = {
  doubtful: { colour: "#ffb13b", note: `Orange dot: ${DOUBTS.doubtful.reason}` },
  uncertain: { colour: "white", note: `White dot: ${DOUBTS.uncertain.reason}` },
};

const upTo = ({ summary }: WorldData): string => `Deaths up to ${dateSpan(summary.map(({ date }) => date))}`;

function map(data: WorldData): Figure {
  const places = known(data.summary.filter(isCountry), "prevalence").map((row) => ({
    name: row.place,
    m49: findCountry(row.place)!.m49,
    share: row.prevalence,
    hasDeaths: row.deaths > 0,
    dot: data.isCorrected ? DOTS[data.doubts.of(row.place) ?? "none"]?.colour : undefined,
  }));
  const dots = Object.values(DOTS).filter((dot) => places.some((place) => dot && place.dot === dot.colour));
  const reading = data.isCorrected
    ? "The intervals are mostly wide, so neighbouring shades tell little."
    : "Where deaths go unrecorded, a country looks lighter than it is.";
  return {
    id: "figure-map",
    label: "Map",
    title: "Share of the population infected",
    subtitle: `${upTo(data)}. ${data.basis}.${dots.map((dot) => ` ${dot?.note}`).join("")}`,
    caption: `Central estimates. ${reading} The map has no regions or very small countries, and its borders are Natural Earth’s.`,
    source: cite(t.summary),
    chart: { kind: "map", places },
  };
}

function ranking(data: WorldData): Figure | undefined {
  const large = data.summary.filter(({ deaths, prevalence }) => deaths >= ENOUGH_DEATHS && prevalence);
  if (large.length === 0) return undefined;
  const names = large.map(({ place }) => place);
  const estimates = indexBy(data.methods, ({ method, place }) => `${method} ${place}`);
  const methods = unique(data.methods.map(({ method }) => method)).reverse();
  const [lead = "refined"] = methods;
  const hasThree = methods.length >= 3;
  const under = (method: string, place: string): Row<typeof t.methods> => valueAt(estimates, `${method} ${place}`);

  const rows = names.map((place) => under(lead, place)).sort((a, b) => b.prevalence! - a.prevalence!);
  const dots = rows.map((row) => ({
    value: row.prevalence!,
    from: row.prevalence_lower!,
    to: row.prevalence_upper!,
    other: under("published", row.place).prevalence!,
    ...(hasThree && { third: under("refined", row.place).prevalence!, isDoubtful: data.doubts.has(row.place) }),
  }));

  return {
    id: "figure-ranking",
    label: "Ranking",
    title: "Places by the share of the population infected",
    subtitle: `${upTo(data)}; the ${plural(rows.length, "place")} with ${ENOUGH_DEATHS} deaths or more, under ${["both", "all three", "all four"][methods.length - 2]} methods.${data.doubts.note(names)}`,
    caption: `The published method puts two thirds of deaths at 80+ everywhere, and the refined one follows each place’s own ages.${hasThree ? " The corrected method also allows for unrecorded deaths." : ""}`,
    source: cite(t.methods, { place: names }),
    chart: {
      kind: "dots",
      names: rows.map(({ place }) => data.doubts.name(place)),
      rowHeight: 14,
      dots,
      x: dotsAxis(dots, "percent", "Share ever infected (log scale)"),
      key: { value: capital(lead), line: "Its interval", other: "Published", ...(hasThree && { third: "Refined" }) },
      columns: methods.map((method) => ({
        heading: capital(method),
        cells: rows.map(({ place }) => percent(under(method, place).prevalence)),
      })),
    },
  };
}

const needsCaution = (flag: string): boolean | undefined =>
  FLAGS[flag]?.impossible ||
  ["few-deaths", "doubtful-undercount", "uncertain-undercount", "no-undercount"].includes(flag);

function assumptions(data: WorldData): Figure[] {
  const names = data.summary.map(({ place }) => place);
  const nameOf = stableNames(names, slug);
  const groups = byPlace(data.assumptions);
  return data.summary.map(({ place, date, deaths, infections, flags }) => {
    const doubts = (flags?.split(" ") ?? []).filter(needsCaution).map((flag) => FLAGS[flag]!.meaning);
    const rows = valueAt(groups, place);
    return {
      id: `places/${nameOf(place)}`,
      label: place,
      title: `${place}: how far each assumption moves the estimate`,
      subtitle: `Main estimate: ${compact(infections)} infections from ${plural(deaths, "death")} up to ${longDate(date)}. ${data.basis}.${doubts.length > 0 ? ` Caution: ${doubts.join("; ")}.` : ""}${deaths === 0 ? " With no deaths, the factors are those of infections for each death." : ""}`,
      caption: "Each row changes one assumption and keeps the others.",
      source: cite(t.assumptions, { place }),
      chart: {
        kind: "dots",
        names: rows.map(({ choice }) => choice),
        sections: sectionHeads(rows.map(({ assumption }) => assumption)),
        rowHeight: 16,
        dots: rows.map(({ factor }) => ({ value: factor, from: 1, to: factor })),
        x: logAxis([1, ...rows.map(({ factor }) => factor)], "times", "Estimate ÷ main estimate (log scale)"),
        baseline: 1,
        key: {},
        columns: [
          { heading: "Factor", cells: rows.map(({ factor }) => `×${significant(factor, 2)}`) },
          { heading: "Infections", cells: rows.map((row) => compact(row.infections)) },
        ],
      },
    };
  });
}
