import { UserError } from "../../common/errors.ts";
import { schemaProblem } from "../schema.ts";
import type { Declaration, Stage } from "./stage.ts";

const text = { type: "string" };
const number = { type: "number" };
const flag = { type: "boolean" };

const table = {
  type: "object",
  required: ["name", "description", "key", "columns"],
  additionalProperties: false,
  properties: {
    name: { type: "string", pattern: "^[a-z][a-z0-9_]*$" },
    description: text,
    key: { type: "array", minItems: 1, items: text },
    columns: {
      type: "object",
      additionalProperties: {
        type: "object",
        required: ["type", "description"],
        additionalProperties: false,
        properties: {
          type: { enum: ["string", "date", "number", "integer", "boolean"] },
          description: text,
          unit: text,
          optional: flag,
          minimum: number,
          exclusiveMinimum: number,
          maximum: number,
          isLater: flag,
        },
      },
    },
    stacks: { type: "object" },
    order: { type: "array", items: text },
  },
};

const schema = {
  type: "object",
  required: ["description", "inputs", "outputs"],
  additionalProperties: false,
  properties: {
    description: text,
    inputs: { type: "array", items: table },
    outputs: { type: "array", items: table },
    params: { type: "array", items: text },
    onlyIf: text,
    usedIf: { type: "object", additionalProperties: text },
    partOf: text,
    splitFrom: text,
    insteadOf: text,
    whatIf: { type: "object" },
    narrows: { type: "object", additionalProperties: text },
    sources: flag,
    documents: flag,
    provenance: flag,
  },
};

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
