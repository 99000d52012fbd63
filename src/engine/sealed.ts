import { UserError } from "../common/errors.ts";
import { readIfPresent } from "./files.ts";
import { hashBytes, isRecord } from "./hash.ts";

/** The layout of the store, its records and the manifest. Raising it needs a migration from every earlier value. */
export const FORMAT = 1;

function refuseNewerFormat(format: unknown, path: string): void {
  if (typeof format === "number" && format > FORMAT) {
    throw new UserError(
      `${path} has format ${format}, but this demoscale reads formats up to ${FORMAT}. Upgrade demoscale. Nothing was changed.`,
    );
  }
}

/** The JSON object in a file; undefined if the file is missing or is not one. A newer format is refused. */
export function readVersioned(path: string): Record<string, unknown> | undefined {
  const text = readIfPresent(path)?.toString() ?? "";
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!isRecord(value)) return undefined;
  refuseNewerFormat(value.format, path);
  return value;
}

/** A record with its own checksum, so that damage which leaves valid JSON is still noticed. */
export const seal = (body: unknown): string =>
  `${JSON.stringify({ format: FORMAT, sha256: hashBytes(JSON.stringify(body)), body })}\n`;

/** The body of a sealed file; undefined if the file is missing or damaged. */
export function readSealed<T>(path: string): T | undefined {
  const sealed = readVersioned(path);
  return sealed?.body && sealed.sha256 === hashBytes(JSON.stringify(sealed.body)) ? (sealed.body as T) : undefined;
}
