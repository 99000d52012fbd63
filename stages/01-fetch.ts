// Puts every input file in place and lists it with its hash. Later stages reach a file only through that list.

import { simulate } from "../src/analysis/simulate.ts";
import { compareText } from "../src/common/collections.ts";
import { withPortableMath } from "../src/common/portable-math.ts";
import { defineStage } from "../src/config/define.ts";
import { hashBytes } from "../src/engine/hash.ts";
import { obtainSources } from "../src/inputs/fetch/obtain.ts";
import { sources } from "../src/tables/inputs.ts";

export default defineStage({
  description: "Fetch the pinned sources, or simulate them",
  inputs: [],
  outputs: [sources],
  params: ["seed"],
  sources: true,

  async run({ sources: { root, files }, params: { seed } }) {
    await obtainSources(root, files);

    const simulated = Object.entries(seed ? await withPortableMath(() => simulate(seed)) : {}).map(([role, text]) => ({
      role,
      name: `synthetic-${role}`,
      path: `synthetic/${role}.csv`,
      sha256: hashBytes(text),
      url: null,
      credit: `Simulated from seed ${seed}`,
      licence: null,
      text,
    }));
    return {
      tables: {
        sources: [...files, ...simulated]
          .map((file) => ({ year: null, ...file }))
          .sort((a, b) => compareText(a.role, b.role)),
      },
      files: Object.fromEntries(simulated.map(({ path, text }) => [path, text])),
    };
  },
});
