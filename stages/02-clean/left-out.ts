// Nothing is dropped in silence.

import { groupBy, unique } from "../../src/common/collections.ts";
import { list } from "../../src/common/format.ts";
import { fileWarning } from "../../src/common/notice.ts";
import { similar } from "../../src/common/suggest.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { placeFinder } from "../../src/inputs/places/countries.ts";
import { ifrSets, leftOut } from "../../src/tables/inputs.ts";
import {
  countsLeftOut,
  demographyLeftOut,
  estimatedPlaces,
  evidenceLeftOut,
  ownDemography,
} from "../../src/tables/steps.ts";

export default defineStage({
  description: "Account for the input rows that no estimate uses",
  partOf: "02-clean",
  inputs: [demographyLeftOut, countsLeftOut, evidenceLeftOut, ownDemography, estimatedPlaces, ifrSets],
  outputs: [leftOut],

  run({ tables, warn }) {
    // A misspelt name in the user's own table would otherwise leave the UN's in use, unnoticed.
    const lenders = rows(tables.estimated_places).flatMap((row) => [row.life_table, row.age_structure]);
    const references = rows(tables.ifr_sets).map((row) => row.reference);
    const used = unique([...lenders, ...references]).filter((name) => name !== null);
    const findUsed = placeFinder(used);
    const unused = rows(tables.own_demography).filter(({ place }) => !findUsed(place));
    for (const inOneFile of groupBy(unused, ({ role }) => role).values()) {
      const [{ path, line, place }] = inOneFile;
      const names = inOneFile.map((row) => `"${row.place}"`);
      const near = similar(place, used).map((name) => ` Did you mean "${name}"?`)[0] ?? "";
      warn(fileWarning("demography-unused", path, line, `no estimate uses ${list(names, 3)}.${near}`));
    }

    const left_out = tables.demography_left_out
      .concat(tables.counts_left_out, tables.evidence_left_out)
      .orderby("role");
    return { tables: { left_out } };
  },
});
