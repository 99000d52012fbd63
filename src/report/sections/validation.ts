// How the methods fare against antibody surveys.
import { SPLIT_WORDS } from "../../analysis/describe.ts";
import { ENOUGH_DEATHS } from "../../analysis/flags.ts";
import { percent, plural, whole } from "../../common/format.ts";
import { ASSUMED_SPLITS } from "../../config/method-settings.ts";
import type { Row } from "../../engine/table.ts";
import { MODEL_ERROR } from "../../model/corrected.ts";
import { METHOD_NAMES, METHODS, methodOf } from "../../model/types.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, type DisplayTable, factsOf, given, paragraph, prose, type Section } from "../document.ts";
import { threeDigits, twoDigits } from "../headline.ts";

/** Of the pinned surveys of O'Driscoll et al., on which the methods were chosen. */
const SURVEYS_SEEN = "858bcccf7405ff466ed5c11f659ffc98d132897c1fe9c63089a0bce0ddb2b725";

export function validationSection(data: ReportData): Section | undefined {
  if (data.validation.length === 0) return undefined;
  const scored =
    data.scores.length > 0 ? scoreBlocks(data) : [paragraph`No survey round could be compared with an estimate.`];
  return {
    id: "validation",
    title: "Validation",
    blocks: [
      ...scored,
      { folded: "Each IFR set, mapping and split, with no correction", blocks: combinationBlocks(data) },
    ],
  };
}

function scoreBlocks(data: ReportData): Block[] {
  const best = data.scores.reduce((a, b) => (b.error < a.error ? b : a));
  const stated = factsOf(t.methodScores, best);
  const rounds = (count: number): string => plural(count, "round");
  const corrected = data.scores.find(({ method }) => method === "corrected");
  const wereSeen = data.sources.some(({ role, sha256 }) => role === "surveys" && sha256 === SURVEYS_SEEN);
  return [
    paragraph`Against ${stated("rounds", rounds)} of antibody surveys in ${stated("places", (count) => plural(count, "place"))},
      the method ${{ code: best.method }} comes closest. It is off by a median factor of ${stated("error", threeDigits)}, and its
      interval contains the survey’s result ${stated("coverage", percent)} of the time.`,
    ...data.scores
      .filter(({ method }) => method === "calibrated")
      .map(
        (row) =>
          paragraph`The method ${{ code: row.method }} is scored only on the ${factsOf(t.methodScores, row)("rounds", rounds)} that it did not use, and the others on all rounds.`,
      ),
    { table: scoreTable(data) },
    corrected
      ? paragraph`The method ${{ code: "corrected" }} takes its own error to be ${given(`τ = ${MODEL_ERROR}`)}. Recomputed from these surveys,
          τ is ${factsOf(t.methodScores, corrected)("tau", twoDigits)}.`
      : paragraph`To score the method ${{ code: "corrected" }} too, give the analysis a source in the role ${{ code: "excessDeaths" }}.`,
    ...(wereSeen
      ? [
          paragraph`These are not out-of-sample figures: the methods and τ were chosen after seeing these surveys, nearly all of which are
            European. Elsewhere every method does worse, and those with no correction far worse; the manual’s page on the method has the figures.`,
        ]
      : []),
    ...figureBlocks(data, "validation"),
  ];
}

function scoreTable({ scores }: ReportData): DisplayTable {
  const hasLimits = scores.some(({ coverage, overlap }) => overlap !== coverage);
  return {
    title: "The methods against the surveys",
    header: ["Method", "Rounds", "Error", "Estimate ÷ survey", "Contains", ...(hasLimits ? ["Overlaps"] : []), "τ"],
    rows: scores.map((row) => {
      const stated = factsOf(t.methodScores, row);
      return [
        row.method,
        stated("rounds", whole),
        stated("error", threeDigits),
        stated("typical_ratio", twoDigits),
        stated("coverage", percent),
        ...(hasLimits ? [stated("overlap", percent)] : []),
        stated("tau", twoDigits),
      ];
    }),
    textColumns: 1,
    note: `A round is compared with the deaths up to a week after its middle day, and every place counts once. The error is the median factor by which a place is off, in either direction. “Contains” is how often the interval contains the survey’s result${hasLimits ? ", and “Overlaps” how often it overlaps the survey’s own limits" : ""}.`,
    source: cite(t.methodScores),
  };
}

function combinationBlocks(data: ReportData): Block[] {
  const ifr_set = data.params.ifr;
  const sameDay = data.validation.filter(({ lag }) => lag === 0);
  const verdicts = METHOD_NAMES.flatMap((method): Block[] => {
    const { mapping, split } = METHODS[method];
    const row = sameDay.find(
      (other) => other.ifr_set === ifr_set && other.mapping === mapping && other.split === split,
    );
    if (!row || row.countries === 0) return [];
    const stated = factsOf(t.validation, row);
    return [
      paragraph`The ${method} method gives fewer infections than confirmed cases in ${stated("below_confirmed", whole)} of the
        ${stated("countries", (count) => plural(count, "place"))} with ${given(`${ENOUGH_DEATHS} deaths or more`)}.`,
    ];
  });
  return [
    ...verdicts,
    paragraph`The mapping ${{ code: "grid" }} is the paper’s, ${{ code: "continuous" }} drops its grid and rounding, and ${{ code: "none" }} takes the
      reference IFRs as they are. ${ASSUMED_SPLITS.flatMap((split) => prose`The split ${{ code: split }} uses ${SPLIT_WORDS[split]}. `)}`,
    { table: combinationTable(data, sameDay) },
  ];
}

function combinationTable({ sets }: ReportData, rows: Row<typeof t.validation>[]): DisplayTable {
  const hasAges = rows.some((row) => row.age_error !== null);
  return {
    title: "Each IFR set, mapping and split",
    header: ["IFR set", "Mapping", "Split", "Method", "Below cases", "Survey error", "In interval", "Age error"],
    rows: rows.map((row) => [
      sets.find(({ name }) => name === row.ifr_set)?.label ?? row.ifr_set,
      row.mapping,
      row.split,
      methodOf(row.mapping, row.split) ?? "",
      factsOf(t.validation, row)("below_confirmed", whole),
      factsOf(t.validation, row)("survey_error", threeDigits),
      factsOf(t.validation, row)("survey_coverage", percent),
      factsOf(t.validation, row)("age_error", threeDigits),
    ]),
    textColumns: 4,
    note: `Here a round is compared with the deaths up to its middle day, and “In interval” counts rounds, not places. “Below cases” counts the places with fewer infections than confirmed cases.${hasAges ? " The age error is the median factor by which the share of deaths under 60 is off." : ""}`,
    source: cite(t.validation, { lag: 0 }),
  };
}
