// How well the model does against a simulation, and against the paper.
import { MISSING, percent } from "../../common/format.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, type ReportData, tally } from "../data.ts";
import type { Block } from "../document.ts";
import { type DisplayTable, factsOf, given, paragraph, prose, type Section } from "../document.ts";

export function recoverySection(data: ReportData): Section | undefined {
  if (data.recovery.length === 0) return undefined;

  return {
    id: "recovery",
    title: "How well the infections are recovered",
    blocks: [
      paragraph`In these places the true number of infections is known. The estimate misses it by
        ${tally(data, "median-error", percent)} at the median, and by ${tally(data, "worst-error", percent)} at worst.`,
      paragraph`The simulation obeys the assumptions of the refined method, so under that method only chance is left. This shows that the
        pipeline computes what it should. It does not show that the assumptions hold in any real place.`,
      ...figureBlocks(data, "recovery"),
    ],
  };
}

/** For the top of the report. */
export function reproducedBlocks(data: ReportData): Block[] {
  if (data.claims.length === 0) return [];
  const cells =
    data.params.checkClaims === "article"
      ? prose`in the abstract of the journal article`
      : prose`in the preprint, counting the ${tally(data, "cells")} cells of ${given("Tables S2 and S3")}`;
  const link = { text: "The check of the paper’s claims", href: "#claims" };
  const differing = data.claims.some(({ agrees }) => !agrees)
    ? prose` ${link} lists the other ${tally(data, "claims-differ")}.`
    : [];
  return [
    paragraph`This reproduces ${tally(data, "claims-agree")} of the ${tally(data, "claims")} values that are printed ${cells}.${differing}`,
  ];
}

export function claimsSection(data: ReportData): Section | undefined {
  const { claims } = data;
  const hasCauses = claims.some(({ cause }) => cause);
  if (claims.length === 0) return undefined;
  const table = (agrees: boolean): DisplayTable => ({
    title: agrees ? "Printed values that agree" : "Printed values that differ",
    header: ["Section", "Claim", "Printed", "Recomputed", ...(hasCauses && !agrees ? ["Cause"] : [])],
    rows: claims
      .filter((row) => row.agrees === agrees)
      .map((row, index, all) => [
        row.section,
        row.claim,
        row.printed,
        row.recomputed === MISSING ? MISSING : factsOf(t.claims, row)("recomputed", String),
        ...(hasCauses && !agrees
          ? [!row.cause ? "Not found." : row.cause === all[index - 1]?.cause ? "As above." : row.cause]
          : []),
      ]),
    textColumns: 5,
    source: cite(t.claims, { agrees }),
  });
  const differs = claims.some(({ agrees }) => !agrees);
  const cells =
    data.params.checkClaims === "article"
      ? []
      : prose` A cell of ${given("Table S2 or S3")} agrees if it is within one and a half units of its last digit, or a thousandth of its value; ${tally(data, "cells-agree")} of the ${tally(data, "cells")} are.`;
  const unknown =
    differs && !hasCauses ? " No causes are given: they are known only for the preprint’s own data and settings." : "";
  return {
    id: "claims",
    title: "Check of the paper’s claims",
    blocks: [
      paragraph`Of ${tally(data, "claims")} values printed in the paper, ${tally(data, "claims-agree")} agree with the recomputed ones.
        A value agrees if it rounds to the printed digits, or lies on the stated side of them.${cells} The printed values play no part in the model.${unknown}`,
      ...(differs ? [{ table: table(false) }] : []),
      { folded: "The values that agree", blocks: [{ table: table(true) }] },
    ],
  };
}
