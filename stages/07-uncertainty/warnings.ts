// The flags as a few lines for the terminal. The places that the analysis shows come by name, and the rest as a count.

import { defineStage, flagNotices, leadingFlagNotices, rows, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Warn about the estimates that are flagged",
  partOf: "07-uncertainty",
  inputs: [t.flags, t.places, t.groupPlaces],
  outputs: [],
  params: ["method", "world", "analysis", "headline", "hasOwnIfrs"],

  run({ tables: { flags, places, group_places }, params: { method, world, analysis, headline, hasOwnIfrs }, warn }) {
    // Two flags are about the age of the built-in IFRs.
    const found = rows(flags).filter(
      ({ flag }) => !hasOwnIfrs || !["after-2020", "model-does-not-apply"].includes(flag),
    );
    const showsAll = world || analysis === "estimate";
    const shown = rows(places).flatMap(({ place, featured }) => (showsAll || featured ? place : []));
    const leading = rows(group_places).flatMap(({ place, group }) => (group === headline ? place : []));
    const notices =
      headline === "all"
        ? flagNotices(found, new Set(shown), method)
        : leadingFlagNotices(found, new Set(leading), method);
    notices.forEach(warn);
    return {};
  },
});
