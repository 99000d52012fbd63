import { own } from "../../common/collections.ts";
import { ifrRole } from "../../config/params.ts";
import type { StageParams } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import { PRINTED_IFR_SETS } from "../../model/constants.ts";
import type { ifrSets } from "../../tables/inputs.ts";
import { toColumns } from "../../tables/intervals.ts";
import { readIfr } from "../layouts/ifr.ts";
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
    const source = intake.open(ifrRole(choice.ifr));
    const set = source
      ? { ...own(params.ifrSets, choice.ifr), ...(await readIfr(source.file, source.options)) }
      : { ...PRINTED_IFR_SETS[choice.ifr]!, notes: [] };
    set.notes.forEach(intake.warn);
    // A set's own country may lack a life table here; that is an error only once a mapping needs it.
    const home = set.reference ?? choice.defaultReference;
    const reference = choice.reference
      ? lifeTableNamed(demography, choice.reference, "reference")
      : home && (demography.findLifeTable(home) ?? home);
    for (const group of set.groups) {
      const label = set.label ?? choice.ifr;
      rows.push({
        ifr_set: choice.ifr,
        label,
        reference: reference ?? null,
        age: group.age,
        ...toColumns("ifr", (limit) => group[limit]),
      });
    }
  }
  return rows;
}
