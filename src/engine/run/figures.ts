// The figures that a stage returns. The engine checks and keeps them, and a later stage draws them.
import { UserError } from "../../common/errors.ts";
import type { StageFigure, StageNode } from "../graph/stage.ts";
import { listOf, NAME, objectOf, schemaProblem } from "../schema.ts";

const text = { type: "string" };

const figure = objectOf({ id: NAME, title: text, caption: text, spec: { type: "object" } }, ["id", "title", "spec"]);
const schema = objectOf({ figures: listOf(figure) });

/** An Arquero table in a specification stands for its rows. */
function rowsForTables(this: Record<string, unknown>, key: string, value: unknown): unknown {
  const original = this[key] as { objects?: () => unknown } | undefined;
  return typeof original?.objects === "function" ? original.objects() : value;
}

export async function figuresAsJson(figures: readonly StageFigure[], stage: StageNode): Promise<string> {
  const problem = await schemaProblem(schema, { figures });
  if (problem) throw new UserError(`In its result, ${problem}`);
  const [table = null] = [...stage.outputs, ...stage.inputs];
  return JSON.stringify(
    figures.map((figure) => ({ caption: "", ...figure, stage: stage.label, table })),
    rowsForTables,
  );
}
