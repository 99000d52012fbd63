// One place's estimate on one day, from its source lines to its bounds.

import { describeWidth } from "../../analysis/describe.ts";
import { list, percent } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { Bounds } from "../../model/types.ts";
import { methodLabel } from "../../model/types.ts";
import * as t from "../../tables/index.ts";
import { boundsOf } from "../../tables/intervals.ts";
import { countLines } from "../../tables/steps.ts";
import { chain, ending, equation, of } from "./arithmetic.ts";
import { correctedModel } from "./corrected.ts";
import type { Derivation, Line, Step } from "./derivation.ts";
import { citing, ESTIMATED } from "./derivation.ts";
import { linearModel } from "./linear.ts";
import type { Model, Subject } from "./subject.ts";
import type { Workings } from "./workings.ts";

function countLinesOf(
  workings: Workings,
  subject: Subject,
  input: "deaths" | "cases",
  date: string,
  count: number,
): Line[] {
  const last = workings.find(countLines, { of: subject.place.place, input });
  const parts = subject.linesOn?.[input] ?? (date === subject.place.date ? last : []);
  const [first = last[0]] = parts;
  const name = input === "cases" ? "confirmed cases" : input;
  if (!first) return [{ name, result: count }];
  const file = workings.file(first.role);
  if (parts.length === 0) {
    const names = last.map((part) => part.name);
    return [
      { source: `${file}, the rows of ${list(names, 3)}. Table counts has them by day.` },
      { name: `${name} by ${date}`, result: count },
    ];
  }
  const cited = parts.map((part) => ({ lines: part.lines ?? `line ${part.line}`, name: part.name, value: part.count }));
  const counts = parts.map((part) => part.count ?? 0);
  return [
    { file, what: first.is_daily ? `new ${name} added up to ${date}` : `${name} of ${date}`, parts: cited },
    ...(parts.length > 1 ? [equation("sum", of("sum", counts))] : []),
  ];
}

function populationLines({ find, lines }: Workings, place: Subject["place"]): Line[] {
  const groups = find(t.population, { place: place.age_structure ?? [] }).map(({ population }) => population);
  const isSum = groups.length > 0 && Math.abs(sum(groups) - (place.population ?? 0)) < 0.5;
  return [
    ...citing(lines.ofPlace(place).filter(({ input }) => input.startsWith("population"))),
    ...(isSum ? [equation("the nine age groups", of("sum", groups))] : []),
  ];
}

export const settingOf = (analysis: string, scenario: string | undefined, method: string): string =>
  `analysis ${analysis}, ${scenario ? `scenario ${scenario}, ` : ""}method ${method}`;

function endsOf({ place, estimate, cases, update }: Subject, model: Model): Derivation["ends"] {
  const ends: Derivation["ends"] = {};
  const lowered =
    update && estimate.date < place.date
      ? "It was lowered to that of a later day, so that the series never falls."
      : undefined;
  for (const [bound, value] of Object.entries(boundsOf(estimate)) as [keyof Bounds, number | null][]) {
    if (value === null) continue;
    const [suffix, words] = bound === "central" ? ["", ""] : [`_${bound}`, `, ${bound} bound`];
    const infections = ending(`infections${words}`, value, model.infections[bound] ?? Number.NaN, lowered);
    const over = (name: string, people: number | null): void => {
      if (people) ends[name + suffix] = [...infections, equation(name + words, chain("/", value, people))];
    };
    ends[`infections${suffix}`] = infections;
    over("prevalence", place.population);
    over("ratio", cases.count);
  }
  const { date, deaths } = estimate;
  const others = {
    date,
    deaths,
    confirmed: cases.count,
    confirmed_date: cases.date,
    population: place.population,
    undercount: model.undercount,
  };
  for (const [name, result] of Object.entries(others))
    if (result !== null && result !== undefined) ends[name] = [{ name: name.replace("_", " "), result }];
  return ends;
}

export function deriveEstimate(workings: Workings, subject: Subject): Derivation {
  const { scenario, settings, place, estimate, cases } = subject;
  const { date, deaths, infections } = estimate;
  const { mapping, split } = settings.choices[0];
  const usedSplit = subject.isMain ? workings.find(t.deathShares, { place: place.place })[0]?.split : undefined;
  const method = settings.corrected ? labelOfSettings(settings) : methodLabel(mapping, usedSplit ?? split);
  const model = (settings.corrected ? correctedModel : linearModel)(workings, subject);
  const inAll = equation(
    `deaths in all, with the share recorded from ${place.recorded_source}`,
    chain("/", deaths, place.recorded),
  );
  const usesLifeTables = settings.choices.some((choice) => choice.mapping !== "none");
  const others = [
    ...workings.lines.ofPlace(place).filter(({ input }) => input.startsWith("life")),
    ...workings.sets
      .filter(({ name }) => settings.choices.some(({ ifr }) => ifr === name))
      .flatMap(workings.lines.ofSet),
  ].filter(({ input }) => usesLifeTables || !input.startsWith("life"));

  const steps: Step[] = [
    {
      title: "Deaths",
      columns: `${ESTIMATED}|^deaths|^date`,
      lines: [
        ...countLinesOf(workings, subject, "deaths", date, deaths),
        ...(settings.corrected || place.recorded === 1 ? [] : [inAll]),
      ],
    },
    ...model.steps,
    {
      title: "Confirmed cases",
      columns: settings.corrected ? `${ESTIMATED}|^confirmed` : "^ratio|^confirmed",
      lines: cases.count === null ? [] : countLinesOf(workings, subject, "cases", cases.date, cases.count),
    },
    { title: "Population", columns: `${ESTIMATED}|^population`, lines: populationLines(workings, place) },
    { title: "Sources of the other inputs", columns: ESTIMATED, lines: citing(others) },
  ];
  const central = infections.toFixed(0);
  const upper = estimate.infections_upper === null ? "or more" : `to ${estimate.infections_upper.toFixed(0)}`;
  const result = [
    `Infections: ${central} (${estimate.infections_lower.toFixed(0)} ${upper})`,
    place.population &&
      `Prevalence: ${central} ÷ ${place.population.toFixed(0)} people = ${percent(infections / place.population, 4)}`,
    cases.count &&
      `Ratio: ${central} ÷ ${cases.count} confirmed cases${cases.date === date ? "" : ` of ${cases.date}`} = ${(infections / cases.count).toFixed(3)}`,
  ];
  const flags = subject.isMain
    ? workings.find(t.flags, { place: place.place })
    : workings.find(t.scenarioFlags, { place: place.place, scenario: scenario ?? [] });
  return {
    title: `${place.place} on ${date} (${settingOf(workings.analysis, scenario, method)})`,
    steps: steps.filter(({ lines }) => lines.length > 0),
    ends: endsOf(subject, model),
    result: [
      ...result.filter((line) => typeof line === "string"),
      ...(subject.isMain && date === place.date
        ? describeWidth(workings.find(t.uncertainty, { place: place.place }))
        : []),
    ],
    flags: flags.map(({ flag, detail }) => `Flag ${flag}, as of ${place.date}: ${detail}`),
  };
}
