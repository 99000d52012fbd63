// How well the model does: against a simulation, against surveys, and against the paper.
import { SPLIT_WORDS } from "../../analysis/describe.ts";
import { ENOUGH_DEATHS } from "../../analysis/flags.ts";
import { ASSUMED_SPLITS } from "../../analysis/world.ts";
import { percent, plural, significant, whole } from "../../common/format.ts";
import { median } from "../../common/statistics.ts";
import { METHOD_NAMES, METHODS, methodOf } from "../../model/types.ts";
import type { Row } from "../../pipeline/table.ts";
import { citationOf, cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, type DisplayTable, fact, paragraph, prose, type Section } from "../document.ts";

export function recoverySection(data: ReportData): Section | undefined {
  if (data.recovery.length === 0) return undefined;
  const errors = data.recovery.map(({ error }) => Math.abs(error));
  const stated = (text: string) => fact(text, cite(t.recovery));
  return {
    id: "recovery",
    title: "How well the infections are recovered",
    blocks: [
      paragraph`In these ${stated(plural(errors.length, "place"))} the true number of infections is known. The estimate misses it by
        ${stated(percent(median(errors)))} at the median, and by ${stated(percent(Math.max(...errors)))} at worst.`,
      paragraph`The simulation obeys the assumptions of the refined method, so under that method only chance is left. This shows that the
        pipeline computes what it should. It does not show that the assumptions hold in any real place.`,
      ...figureBlocks(data, "recovery"),
    ],
  };
}

export function worldSection(data: ReportData): Section | undefined {
  if (!data.params.world) return undefined;
  return {
    id: "world",
    title: "Every place",
    blocks: [
      ...figureBlocks(data, "ranking"),
      paragraph`Each place has a figure of how far the IFR set, its limits, the mapping and the split move its estimate.`,
      { gallery: data.figures.filter(({ id }) => id.startsWith("places/")) },
    ],
  };
}

export function validationSection(data: ReportData): Section | undefined {
  if (data.validation.length === 0) return undefined;
  const ifr_set = data.sets[0]!.name;
  const sameDay = data.validation.filter(({ lag }) => lag === 0);
  const verdicts = METHOD_NAMES.map((method): Block => {
    const { mapping, split } = METHODS[method];
    const row = sameDay.find(
      (other) => other.ifr_set === ifr_set && other.mapping === mapping && other.split === split,
    )!;
    const stated = (text: string) => fact(text, cite(t.validation, { ifr_set, mapping, split, lag: 0 }));
    return paragraph`The ${method} method gives fewer infections than confirmed cases in ${stated(whole(row.below_confirmed))} of the
      ${stated(`${whole(row.countries)} places with ${ENOUGH_DEATHS} deaths or more`)}. Against
      antibody surveys in ${stated(whole(row.survey_countries))} countries, its estimate is off by a median factor of ${stated(significant(row.survey_error, 3))},
      and its interval holds the survey’s result in ${stated(percent(row.survey_coverage))} of ${stated(plural(row.survey_rounds, "round"))}.`;
  });
  const table = (title: string, rows: Row<typeof t.validation>[], where: Parameters<typeof cite>[1]): DisplayTable => ({
    title,
    header: ["IFR set", "Mapping", "Split", "Method", "Below cases", "Survey error", "In interval", "Age error"],
    rows: rows.map((row) => [
      ...[
        data.sets.find(({ name }) => name === row.ifr_set)!.label,
        row.mapping,
        row.split,
        methodOf(row.mapping, row.split) ?? "",
        whole(row.below_confirmed),
      ],
      ...[significant(row.survey_error, 3), percent(row.survey_coverage), significant(row.age_error, 3)],
    ]),
    textColumns: 4,
    note: "“Below cases” counts the places with fewer infections than confirmed cases. The errors are median factors: against the surveys, and in the share of deaths under 60. A factor of 1 is no error.",
    source: cite(t.validation, where),
  });
  return {
    id: "validation",
    title: "Validation",
    blocks: [
      ...verdicts,
      paragraph`Nothing was fitted to the surveys, but the refined method was chosen after seeing this comparison, so these are not
        out-of-sample figures. Nearly all of the surveys are European.`,
      ...figureBlocks(data, "validation"),
      paragraph`The mapping ${{ code: "grid" }} is the paper’s, ${{ code: "continuous" }} drops its grid and rounding, and ${{ code: "none" }} takes the
        reference IFRs as they are. ${ASSUMED_SPLITS.flatMap((split) => prose`The split ${{ code: split }} uses ${SPLIT_WORDS[split]}. `)}`,
      {
        table: table(
          "Each mapping and split, with the main IFR set",
          sameDay.filter((row) => row.ifr_set === ifr_set),
          { ifr_set, lag: 0 },
        ),
      },
      {
        folded: "Every combination of choices",
        blocks: [{ table: table("Each IFR set, mapping and split", sameDay, { lag: 0 }) }],
      },
    ],
  };
}

export function claimsSection({ claims }: ReportData): Section | undefined {
  if (claims.length === 0) return undefined;
  const table = (agrees: boolean): DisplayTable => ({
    title: agrees ? "Printed values that agree" : "Printed values that differ",
    header: ["Section", "Claim", "Printed", "Recomputed", "Verdict"],
    rows: claims
      .filter((row) => row.agrees === agrees)
      .map((row, index, all) => [
        row.section,
        row.claim,
        row.printed,
        fact(row.recomputed, citationOf(row)),
        agrees
          ? "Agrees."
          : `Differs. ${!row.cause ? "The cause was not found." : row.cause === all[index - 1]?.cause ? "Cause as above." : row.cause}`,
      ]),
    textColumns: 5,
    source: cite(t.claims, { agrees }),
  });
  const counted = (agrees: boolean) => fact(whole(table(agrees).rows.length), table(agrees).source);
  return {
    id: "claims",
    title: "Check of the paper’s claims",
    blocks: [
      paragraph`Of ${fact(whole(claims.length), cite(t.claims))} values printed in the paper, ${counted(true)} agree with the recomputed ones
        and ${counted(false)} differ. A value agrees if it rounds to the printed digits, or lies on the stated side of them. The printed values play no part in the model.`,
      { table: table(false) },
      { folded: "The values that agree", blocks: [{ table: table(true) }] },
    ],
  };
}
