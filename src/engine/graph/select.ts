// Which stages a name on the command line stands for.

import { UserError } from "../../common/errors.ts";
import { unknownName } from "../../common/suggest.ts";
import { makersOf, upstreamOf } from "./dependencies.ts";
import { FALLBACK_SUFFIX, withSplitOff } from "./replacement.ts";
import type { StageNode } from "./stage.ts";

/** `02-load` answers to that, to `load`, to `02`, to `2` and to its path. */
function answersTo({ name, label, declaration }: StageNode, typed: string): boolean {
  const [, number = name, word] = /^(\d\w*)-(.+)$/.exec(name) ?? [];
  return [name, label, declaration.insteadOf, word, number, number.replace(/^0+/, "")].includes(typed);
}

const isPart = ({ declaration }: StageNode): boolean => declaration.partOf !== undefined;

function findStage(stages: readonly StageNode[], typed: string): StageNode {
  const answering = stages.filter((stage) => answersTo(stage, typed));
  // A part does not take a name from a project's own stage, and nor does a stage that the project has replaced.
  const preferred = answering.filter((stage) => !isPart(stage) && !stage.name.endsWith(FALLBACK_SUFFIX));
  const candidates = preferred.length > 0 ? preferred : answering;
  const [stage, other] = candidates;
  const labels = stages.map(({ label }) => label);
  if (!stage) throw unknownName("stage", typed, labels);
  if (!other) return stage;
  const names = candidates.map(({ label }) => label).join(", ");
  throw new UserError(`"${typed}" could be any of ${names}. Give the whole name.`, "usage");
}

const familyOf = ({ name, declaration }: StageNode, stages: readonly StageNode[]): StageNode[] =>
  stages.filter((other) => (other.declaration.partOf ?? other.name) === (declaration.partOf ?? name));

/** The stage with its parts; or one part alone. */
export function stagesNamed(stages: readonly StageNode[], typed: string): StageNode[] {
  const stage = findStage(stages, typed);
  return isPart(stage) ? withSplitOff([stage], stages) : familyOf(stage, stages);
}

/** The stage and all that it needs, each with its parts; or one part and just what it needs. In the order of `stages`. */
export function stagesUntil(stages: readonly StageNode[], typed: string): StageNode[] {
  const last = findStage(stages, typed);
  if (isPart(last)) return upstreamOf(withSplitOff([last], stages), stages);
  const needed = new Set([last]);
  for (const stage of needed) {
    for (const other of [...makersOf(stage, stages), ...familyOf(stage, stages)]) needed.add(other);
  }
  return stages.filter((stage) => needed.has(stage));
}
