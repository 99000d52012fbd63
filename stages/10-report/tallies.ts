// What the report's text counts or adds up. So each of its numbers is a cell of a table, and a manuscript can quote it.

import { PRINTED_RATES } from "../../src/analysis/claims/printed-rates.ts";
import { defineStage } from "../../src/config/define.ts";
import type { Row } from "../../src/engine/table.ts";
import { rows } from "../../src/engine/table.ts";
import type { Citation } from "../../src/tables/citation.ts";
import { citationColumns, cite, isCited } from "../../src/tables/citation.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Count the rows that the report speaks of",
  partOf: "10-report",
  inputs: [t.claims],
  outputs: [t.tallies],

  run({ tables }) {
    const tally = (name: string, source: Citation): Row<typeof t.tallies> => {
      const found = rows(tables.claims).filter((row) => isCited(row, source));
      return { name, value: found.length, ...citationColumns(source) };
    };
    const section = Object.keys(PRINTED_RATES);
    const tallies = [
      tally("claims", cite(t.claims)),
      tally("claims-agree", cite(t.claims, { agrees: true })),
      tally("claims-differ", cite(t.claims, { agrees: false })),
      tally("cells", cite(t.claims, { section })),
      tally("cells-agree", cite(t.claims, { section, agrees: true })),
    ];
    return { tables: { tallies } };
  },
});
