import { mustExist } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { MISSING } from "../../common/format.ts";
import { power } from "../../common/maths.ts";
import { ifrRole } from "../../config/params.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, ageLabel } from "../../model/ages.ts";
import { type Citation, citationColumns } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { cell, type Find, firstCell, rowsOfCell, type Term, termValues } from "../terms.ts";
import type { Measure } from "./measures.ts";
import { type Claim, IN_ARTICLE, PRINTED } from "./printed.ts";
import { PRINTED_RATES } from "./printed-rates.ts";
import { verdict } from "./verdict.ts";

/** A cell agrees if it is within 1.5 units of its last printed digit, or 0.1%, whichever is larger. */
const cellsOf = (rows: Record<string, string>, column: "ifr" | "ifr_lower"): Claim[] =>
  Object.entries(rows).flatMap(([place, cells]) =>
    cells.split(" ").map((printed, at): Claim => {
      const age = AGE_GROUPS[at];
      const tolerance = Math.max(1.5 * power(10, 2 - printed.length), Number(printed) / 1000);
      const name = `${place}, ${age === undefined ? "crude IFR" : `ages ${ageLabel(age)}`}`;
      const measure =
        age === undefined ? cell(t.crudeIfrs, { place }, column) : cell(t.deathShares, { place, age }, column);
      return [name, printed, measure, { step: 2 * tolerance }];
    }),
  );

function measured(measure: Measure, find: Find): { value: Value | undefined; source: Citation; term?: Term } {
  const term = typeof measure === "function" ? measure(find) : measure;
  if (typeof term === "object" && "source" in term) return term;
  const source = mustExist(firstCell(term), "a claim's cell");
  return {
    value: source === term ? rowsOfCell(source, find)[0]?.[source.column] : termValues(term, find)[0],
    source,
    term,
  };
}

export function checkClaims(find: Find, isOfArticle: boolean): Row<typeof t.claims>[] {
  const sections = isOfArticle
    ? IN_ARTICLE
    : {
        ...PRINTED,
        "Table S2": cellsOf(PRINTED_RATES["Table S2"], "ifr"),
        "Table S3": cellsOf(PRINTED_RATES["Table S3"], "ifr_lower"),
      };
  const checked = Object.entries(sections).flatMap(([section, printedHere]) =>
    printedHere.map(([claim, printed, measure, { cause = null, step } = {}]) => {
      const { value, source, term } = measured(measure, find);
      const result = verdict(printed, (value ?? undefined) as number | string | undefined, step);
      const formula = term && result.recomputed !== MISSING ? JSON.stringify(term) : null;
      return { section, claim, printed, ...result, cause, ...citationColumns(source), formula };
    }),
  );
  // The causes were found with the paper's data and settings. Any other difference shows that these are not the same.
  const areKnown =
    find(t.sources, { role: ifrRole("salje") }).length === 0 &&
    checked.every(({ agrees, cause }) => agrees || cause !== null);
  return checked.map((row) => ({ ...row, cause: (areKnown && !row.agrees && row.cause) || null }));
}
