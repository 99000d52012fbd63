// What the report's text counts or adds up. So each of its numbers is a cell of a table, and a manuscript can quote it.

import { PRINTED_RATES } from "../../src/analysis/claims/printed-rates.ts";
import { call, cell, finderOf, type Term, termValues } from "../../src/analysis/terms.ts";
import { groupBy, itemAt, unique } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import * as t from "../../src/tables/index.ts";
import { known } from "../../src/tables/views.ts";

export default defineStage({
  description: "Count the rows that the report speaks of",
  partOf: "10-report",
  inputs: [t.claims, t.flags, t.leftOut, t.undercount, t.recovery],
  outputs: [t.tallies],

  run({ tables }) {
    const find = finderOf(tables);
    const section = Object.keys(PRINTED_RATES);
    const claims = (where = {}): Term => call("count", cell(t.claims, where, "printed"));
    const errors = find(t.recovery).map(({ place }) => call("abs", cell(t.recovery, { place }, "error")));
    const terms: Record<string, Term> = {
      claims: claims(),
      "claims-agree": claims({ agrees: true }),
      "claims-differ": claims({ agrees: false }),
      cells: claims({ section }),
      "cells-agree": claims({ section, agrees: true }),
      ...(errors.length > 0 && { "median-error": call("median", ...errors), "worst-error": call("max", ...errors) }),
    };
    for (const flag of unique(tables.flags.array("flag") as string[]))
      terms[`flag ${flag}`] = call("count", cell(t.flags, { flag }, "detail"));
    for (const basis of unique(tables.undercount.array("basis") as string[]))
      terms[`basis ${basis}`] = call("count", cell(t.undercount, { basis }, "undercount"));
    // The deaths of rows that were filtered out are never read.
    for (const [reason, lost] of groupBy(find(t.leftOut, { role: "deaths" }), (row) => row.reason)) {
      const name = known(lost, "deaths").map((row) => row.name);
      if (name.length > 0)
        terms[`left out: ${reason}`] = call("sum", cell(t.leftOut, { role: "deaths", reason, name }, "deaths"));
    }

    const tallies = Object.entries(terms).map(([name, term]) => ({
      name,
      value: itemAt(termValues(term, find), 0),
      formula: JSON.stringify(term),
    }));
    return { tables: { tallies } };
  },
});
