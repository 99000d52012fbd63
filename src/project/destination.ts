import { existsSync, statSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../common/errors.ts";

/** Refuses to write `names` into a folder that already holds one of them, unless an earlier use of the command did that. */
export function guardDestination(dir: string, names: readonly string[], isEarlierOutput: boolean): void {
  if (existsSync(dir) && !statSync(dir).isDirectory()) throw new UserError(`${dir} is a file. Name a folder.`);
  const taken = isEarlierOutput ? undefined : names.find((name) => existsSync(join(dir, name)));
  if (taken)
    throw new UserError(`${join(dir, taken)} exists and would be overwritten. Name another folder, or move it away.`);
}
