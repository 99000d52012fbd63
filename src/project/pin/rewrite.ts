import { readFileSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import type { Config, PinnedSource } from "../../config/types.ts";
import { remove, writeWhole } from "../../engine/files.ts";
import { canonicalJson } from "../../engine/hash.ts";
import { Store } from "../../engine/store/store.ts";
import { CONFIG_FILE, loadConfig, type Project } from "../project.ts";

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
const quoted = (text: string): string => `["'\`]${literally(text)}["'\`]`;

/** The config's text with one source's path, URL and hash replaced, and all else, comments included, as it was. */
function rewritePin(text: string, name: string, old: PinnedSource, pin: PinnedSource): string {
  const entries = [...text.matchAll(new RegExp(`(?<![\\w-])["']?${literally(name)}["']?\\s*:\\s*\\{`, "g"))];
  // An analysis may share the source's name; the source's entry is the last to open before its path.
  const start = entries.findLast(({ index }) => text.includes(old.sha256 || old.path, index))?.index ?? 0;
  let entry = text.slice(start);
  const keys = ["url", "sha256"] as const;
  const added = keys.map((key) => (pin[key] && old[key] === undefined ? `, ${key}: ${JSON.stringify(pin[key])}` : ""));
  for (const key of ["path", ...keys] as const) {
    const [before, after] = [old[key], pin[key]];
    if (before === undefined || (before === after && key !== "path")) continue;
    const value =
      typeof before === "string" ? quoted(before) : `\\[\\s*${before.map(quoted).join("\\s*,\\s*")}\\s*,?\\s*\\]`;
    entry = entry.replace(new RegExp(`(["']?${key}["']?\\s*:\\s*)${value}(,?\\s*)`), (_, lead, tail) =>
      after ? lead + JSON.stringify(after) + (key === "path" ? added.join("") : "") + tail : "",
    );
  }
  return text.slice(0, start) + entry;
}

/** The new text is made by replacement, so a copy of it is loaded to check that it means `expected`. */
export async function rewrittenConfig(
  project: Project,
  name: string,
  old: PinnedSource,
  pin: PinnedSource,
  expected: Config,
): Promise<string> {
  const text = rewritePin(readFileSync(join(project.root, CONFIG_FILE), "utf8"), name, old, pin);
  // The copy lies beside the config, so that its imports lead to the same files.
  const copy = join(project.root, `.${process.pid}.${CONFIG_FILE}`);
  writeWhole(copy, text);
  const loaded = await loadConfig({ ...project, store: new Store(project.store.dir, false) }, copy, "config").catch(
    () => undefined,
  );
  remove(copy);
  if (canonicalJson(loaded?.config) === canonicalJson(expected)) return text;
  throw new UserError(
    `${CONFIG_FILE} could not be rewritten safely. Set source ${name} by hand to ${JSON.stringify(pin)}.`,
  );
}
