// The flags as a few lines for the terminal. The places that the analysis shows come by name, and the rest as a count.

import { defineStage, flagNotices, rows, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Warn about the estimates that are flagged",
  partOf: "07-uncertainty",
  inputs: [t.flags, t.places],
  outputs: [],
  params: ["method", "world", "analysis"],

  run({ tables: { flags, places }, params: { method, world, analysis }, warn }) {
    const showsAll = world || analysis === "estimate";
    const shown = rows(places).filter(({ featured }) => showsAll || featured);
    flagNotices(rows(flags), new Set(shown.map(({ place }) => place)), method).forEach(warn);
    return {};
  },
});
