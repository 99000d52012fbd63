// The parameters that decide whether a stage belongs to an analysis.

import type { StageNode } from "./stage.ts";

/** The parameters that decide whether a stage runs, and which of its tables are of use. */
export const switchesOf = ({ declaration: { onlyIf, usedIf = {} }, unless }: StageNode): string[] =>
  [onlyIf, ...unless, ...Object.values(usedIf)].filter((name) => name !== undefined);

export const isOn = ({ declaration: { onlyIf }, unless }: StageNode, params: Record<string, unknown>): boolean =>
  (!onlyIf || Boolean(params[onlyIf])) && !unless.some((name) => params[name]);

/** Whether another stage of the same name does its work. */
export const isDisplaced = (stage: StageNode, params: Record<string, unknown>): boolean =>
  stage.declaration.insteadOf ? !isOn(stage, params) : stage.unless.some((name) => params[name]);
