// Each reading stage gets a table of its own files, so that a change to one source leaves the others unread.

import { entryOf } from "../../src/common/collections.ts";
import { defineStage } from "../../src/config/define.ts";
import { ifrRole } from "../../src/config/params.ts";
import { COUNT_ROLES, DEMOGRAPHY_ROLES, EVIDENCE_ROLES } from "../../src/config/types.ts";
import { rows } from "../../src/engine/table.ts";
import { sources } from "../../src/tables/inputs.ts";
import { countFiles, demographyFiles, evidenceFiles, ifrFiles } from "../../src/tables/steps.ts";

export default defineStage({
  description: "Hand each reading stage its own sources",
  partOf: "02-clean",
  inputs: [sources],
  outputs: [demographyFiles, ifrFiles, countFiles, evidenceFiles],
  params: ["readOptions"],
  usedIf: { ifr_files: "usesIfrFiles", evidence_files: "hasEvidence" },

  run({ tables, params: { readOptions } }) {
    const files = rows(tables.sources).map((file) => ({
      ...file,
      options: JSON.stringify(entryOf(readOptions, file.role) ?? {}),
    }));
    const withRoles = (roles: readonly string[]): typeof files => files.filter(({ role }) => roles.includes(role));
    return {
      tables: {
        demography_files: withRoles(DEMOGRAPHY_ROLES),
        ifr_files: files.filter(({ role }) => role.startsWith(ifrRole(""))),
        count_files: withRoles(COUNT_ROLES),
        evidence_files: withRoles([...EVIDENCE_ROLES, "truth"]),
      },
    };
  },
});
