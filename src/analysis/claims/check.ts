import { power } from "../../common/maths.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, ageLabel } from "../../model/ages.ts";
import { citationColumns } from "../../tables/citation.ts";
import type { claims } from "../../tables/outputs.ts";
import type { Evidence } from "./measures.ts";
import { scaledRate } from "./measures.ts";
import type { Claim } from "./printed.ts";
import { IN_ARTICLE, PRINTED } from "./printed.ts";
import { PRINTED_RATES } from "./printed-rates.ts";
import { verdict } from "./verdict.ts";

/** A cell agrees if it is within 1.5 units of its last printed digit, or 0.1%, whichever is larger. */
const cellsOf = (rows: Record<string, string>, column: "ifr" | "ifr_lower"): Claim[] =>
  Object.entries(rows).flatMap(([place, cells]) =>
    cells.split(" ").map((printed, at): Claim => {
      const age = AGE_GROUPS[at];
      const tolerance = Math.max(1.5 * power(10, 2 - printed.length), Number(printed) / 1000);
      const name = `${place}, ${age === undefined ? "crude IFR" : `ages ${ageLabel(age)}`}`;
      return [name, printed, scaledRate(place, age, column), { step: 2 * tolerance }];
    }),
  );

export function checkClaims(evidence: Evidence, isOfArticle: boolean): Row<typeof claims>[] {
  const sections = isOfArticle
    ? IN_ARTICLE
    : {
        ...PRINTED,
        "Table S2": cellsOf(PRINTED_RATES["Table S2"], "ifr"),
        "Table S3": cellsOf(PRINTED_RATES["Table S3"], "ifr_lower"),
      };
  const checked = Object.entries(sections).flatMap(([section, printedHere]) =>
    printedHere.map(([claim, printed, measure, { cause = null, step } = {}]) => {
      const { value, source } = measure(evidence);
      return { section, claim, printed, ...verdict(printed, value, step), cause, ...citationColumns(source) };
    }),
  );
  // The causes were found with the paper's data and settings. Any other difference shows that these are not the same.
  const areKnown = !evidence.hasOwnIfrs && checked.every(({ agrees, cause }) => agrees || cause !== null);
  return checked.map((row) => ({ ...row, cause: (areKnown && !row.agrees && row.cause) || null }));
}
