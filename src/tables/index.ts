// The declarations of the built-in tables, for use as the inputs of a stage.

export * from "./by-choice.ts";
export * from "./calibration.ts";
export * from "./correction.ts";
export * from "./groups.ts";
export * from "./inputs.ts";
export * from "./model.ts";
export * from "./outputs.ts";
export * from "./results.ts";
export * from "./sensitivity.ts";
export { estimatedPlaces, lastEstimates, methodFlags } from "./steps.ts";
export * from "./validation.ts";
