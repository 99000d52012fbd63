// Whichever stages made them, the estimates of every day must satisfy
//
//     I(lower) ≤ I ≤ I(upper)

import { boundsNotices, defineStage, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Check that every estimate lies within its bounds",
  inputs: [t.estimates, t.summary, t.flags],
  outputs: [],

  run({ tables: { estimates, summary, flags }, warn }) {
    boundsNotices([estimates, summary], flags).forEach(warn);
    return {};
  },
});
