// The reference IFRs as published, each with the country whose life table they belong to.

import { entryOf, mustExist } from "../../src/common/collections.ts";
import { definedAs } from "../../src/config/choices.ts";
import { defineStage } from "../../src/config/define.ts";
import { ifrRole } from "../../src/config/params.ts";
import { type Row, rows } from "../../src/engine/table.ts";
import { demographyOf, lifeTableNamed } from "../../src/inputs/join/demography.ts";
import { intakeOf } from "../../src/inputs/join/intake.ts";
import { readIfr } from "../../src/inputs/kinds/rates.ts";
import { PRINTED_IFR_SETS } from "../../src/model/constants.ts";
import { ifrSets, lifeExpectancy } from "../../src/tables/inputs.ts";
import { toColumns } from "../../src/tables/intervals.ts";
import { ifrFiles, ifrLines } from "../../src/tables/steps.ts";

export default defineStage({
  description: "Read the IFR sets",
  partOf: "02-clean",
  inputs: [ifrFiles, lifeExpectancy],
  outputs: [ifrSets, ifrLines],
  usedIf: { ifr_lines: "usesIfrFiles" },
  params: ["ifrChoices", "ifrSets"],

  async run({ tables, params, read, warn }) {
    const intake = intakeOf(tables.ifr_files, { read, warn });
    const demography = demographyOf(rows(tables.life_expectancy), []);
    const ifr_sets: Row<typeof ifrSets>[] = [];
    // The main set comes first.
    for (const choice of params.ifrChoices) {
      const name = definedAs(choice);
      const source = intake.open(ifrRole(name));
      const set = source
        ? { ...entryOf(params.ifrSets, name), ...(await readIfr(source.file, source.options)) }
        : { ...mustExist(entryOf(PRINTED_IFR_SETS, name), `IFR set ${name}`), notices: [] };
      set.notices.forEach(intake.warn);
      if ("line" in set) intake.cite({ input: "IFRs", of: choice.ifr, name, role: ifrRole(name), line: set.line });
      // A set's own country may lack a life table here; that is an error only once a mapping needs it.
      const home = set.reference ?? choice.defaultReference;
      const reference = choice.reference
        ? lifeTableNamed(demography, choice.reference, "reference")
        : home && (demography.findLifeTable(home) ?? home);
      const label = `${set.label ?? name}${choice.copyOf && reference ? ` (${reference})` : ""}`;
      const named = { ifr_set: choice.ifr, label, reference: reference ?? null };
      for (const { age, lastAge = null, ...ifr } of set.groups)
        ifr_sets.push({ ...named, age, last_age: lastAge, ...toColumns("ifr", (limit) => ifr[limit]) });
    }
    return { tables: { ifr_sets, ifr_lines: intake.lines() } };
  },
});
