// The entry `demoscale/stage`: all that stages 03 to 07 need, so that a project can copy one and edit it. It leaves
// out the readers, so that editing a reader reruns no model stage. docs/library.md describes it.

export { flagNotices, flagWarnings, leadingFlagNotices } from "./analysis/flag-warnings.ts";
export { ageGroups, reportedDeaths, withPeople } from "./analysis/steps/age-groups.ts";
export {
  calibratedBounds,
  calibrationFlags,
  countryPerDeath,
  fitSurveys,
  recordedDeathsOf,
  withPriors,
} from "./analysis/steps/calibration.ts";
export { type CorrectedDay, correctedBound, correctionFlags, withUndercount } from "./analysis/steps/correction.ts";
export { DISTRIBUTION_INPUTS, distributionsOf, uncertaintyOf } from "./analysis/steps/distributions.ts";
export { boundsNotices, findFlags } from "./analysis/steps/findings.ts";
export { groupTotals, sharedErrors } from "./analysis/steps/groups.ts";
export { deathsByInfectionDay } from "./analysis/steps/infection-days.ts";
export { eachLifeTable, referenceLifeTable, smoothLifeTables, ungroupIfrs } from "./analysis/steps/single-years.ts";
export { exp, log, power } from "./common/maths.ts";
export { geometricMean } from "./common/statistics.ts";
export { defineStage } from "./config/define.ts";
export { defineTable, type Row, rows, type Table } from "./engine/table.ts";
export { ifrsAt, matchAges } from "./model/map-ifr.ts";
export { methodName } from "./model/types.ts";
export * as tables from "./tables/index.ts";
export { attach } from "./tables/verbs.ts";
