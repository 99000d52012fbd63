// How well the model does against a simulation, and against the paper.
import { percent, plural, whole } from "../../common/format.ts";
import { median } from "../../common/statistics.ts";
import { citationOf, cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type DisplayTable, fact, paragraph, type Section } from "../document.ts";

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
