import { UserError } from "../../common/errors.ts";
import { FLAG, listOf, objectOf, recordOf, schemaProblem } from "../schema.ts";
import type { Declaration, Stage } from "./stage.ts";

const text = { type: "string" };
const number = { type: "number" };
const column = {
  type: { enum: ["string", "date", "number", "integer", "boolean"] },
  description: text,
  unit: text,
  optional: FLAG,
  minimum: number,
  exclusiveMinimum: number,
  maximum: number,
  isLater: FLAG,
};

const table = {
  name: { type: "string", pattern: "^[a-z][a-z0-9_]*$" },
  description: text,
  key: { ...listOf(text), minItems: 1 },
  columns: recordOf(objectOf(column, ["type", "description"])),
  stacks: { type: "object" },
  order: listOf(text),
};
const tables = listOf(objectOf(table, ["name", "description", "key", "columns"]));

const stage: Record<keyof Declaration, object> = {
  description: text,
  inputs: tables,
  outputs: tables,
  params: listOf(text),
  onlyIf: text,
  usedIf: recordOf(text),
  partOf: text,
  splitFrom: text,
  insteadOf: text,
  whatIf: { type: "object" },
  narrows: recordOf(text),
  sources: FLAG,
  documents: FLAG,
  provenance: FLAG,
};
const schema = objectOf(stage, ["description", "inputs", "outputs"]);

/** Checks what a stage file exports. Stage files are not type-checked when they run, so this is their only guard. */
export async function declarationOf(exported: unknown, file: string): Promise<Declaration> {
  const { run, ...declaration } = Object(exported) as Stage;
  if (typeof run !== "function") {
    throw new UserError(
      `${file} is not a stage. Give it "export default defineStage({ … })", or start its name with _ if it is a helper.`,
    );
  }
  const problem = await schemaProblem(schema, declaration);
  if (problem) throw new UserError(`${file}: ${problem}`);
  for (const { name, key, columns } of declaration.outputs) {
    const stray = key.find((column) => !Object.hasOwn(columns, column));
    if (stray)
      throw new UserError(`${file}: the key of table ${name} names "${stray}", which is not one of its columns.`);
  }
  return declaration;
}
