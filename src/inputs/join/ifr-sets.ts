import { entryOf, mustExist } from "../../common/collections.ts";
import { definedAs } from "../../config/choices.ts";
import { ifrRole } from "../../config/params.ts";
import type { StageParams } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import { PRINTED_IFR_SETS } from "../../model/constants.ts";
import type { ifrSets } from "../../tables/inputs.ts";
import { toColumns } from "../../tables/intervals.ts";
import { readIfr } from "../kinds/rates.ts";
import { type Demography, lifeTableNamed } from "./demography.ts";
import type { Intake } from "./intake.ts";

/** The rows of the IFR sets in use, the main set first. */
export async function readIfrSets(
  intake: Intake,
  demography: Demography,
  params: Pick<StageParams, "ifrChoices" | "ifrSets">,
): Promise<Row<typeof ifrSets>[]> {
  const rows: Row<typeof ifrSets>[] = [];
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
    for (const group of set.groups)
      rows.push({
        ...named,
        age: group.age,
        last_age: group.lastAge ?? null,
        ...toColumns("ifr", (limit) => group[limit]),
      });
  }
  return rows;
}
