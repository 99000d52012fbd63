import type { ErrorObject, ValidateFunction } from "ajv";
import { itemAt } from "../common/collections.ts";
import { hint } from "../common/suggest.ts";

export const FLAG = { type: "boolean" };
export const NAME = {
  type: "string",
  pattern: "^[a-z0-9][a-z0-9_-]*$",
  description: "lower-case letters, digits, - and _",
};

/** An object with these keys and no others. */
export const objectOf = (properties: Record<string, object>, required: string[] = []): object => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});
export const recordOf = (value: object): object => ({ type: "object", additionalProperties: value });
export const listOf = (items: object): object => ({ type: "array", items });

/** The first way in which `value` breaks a JSON schema, as a sentence that names the place and the fix. */
export async function schemaProblem(
  schema: object,
  value: unknown,
  pathOf = (keys: string[]): string => keys.join("."),
): Promise<string | undefined> {
  const validate = compiled.get(schema) ?? (await validatorOf(schema));
  compiled.set(schema, validate);
  if (validate(value)) return undefined;
  const error = itemAt(validate.errors ?? [], 0);
  return describe(error, pathOf(error.instancePath.split("/").slice(1)) || "the top level");
}

const compiled = new WeakMap<object, ValidateFunction>();

async function validatorOf(schema: object): Promise<ValidateFunction> {
  const { Ajv } = await import("ajv");
  const ajv = new Ajv({
    verbose: true,
    meta: false,
    validateSchema: false,
    strictTypes: false,
    allowUnionTypes: true,
    code: { optimize: false },
  });
  return ajv.compile(schema);
}

function describe({ keyword, params, message, data, parentSchema, propertyName }: ErrorObject, path: string): string {
  const found = JSON.stringify(data) ?? String(data);
  // A schema's `description` says in plain words what a pattern or a union stands for.
  const wanted = parentSchema?.description ? `must be ${parentSchema.description}` : message;
  if (propertyName) return `the name ${found} in ${path} ${wanted}.`;
  switch (keyword) {
    case "additionalProperties":
      return `${path} has an unknown key "${params.additionalProperty}". ${hint(params.additionalProperty, Object.keys(parentSchema?.properties))}`;
    case "required":
      return `${path} needs the key "${params.missingProperty}".`;
    case "enum":
      return `${path} is ${found}. Choose from: ${params.allowedValues.join(", ")}.`;
    default:
      return `${path} is ${found.slice(0, 80)}, but ${wanted}.`;
  }
}
