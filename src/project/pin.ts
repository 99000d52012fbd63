import { existsSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { entryOf } from "../common/collections.ts";
import { failureOf, UserError, usageError } from "../common/errors.ts";
import { shortHash } from "../common/format.ts";
import { say } from "../common/message.ts";
import { warningOf, wordingOf } from "../common/notice.ts";
import { unknownName } from "../common/suggest.ts";
import { BUILT_IN_SOURCES } from "../config/built-in.ts";
import { sourcesByRole } from "../config/params.ts";
import type { PinnedSource } from "../config/types.ts";
import { hashOfFile, inScratch, portablePath, readIfPresent, remove, writeWhole } from "../engine/files.ts";
import { canonicalJson, hashBytes } from "../engine/hash.ts";
import { Store } from "../engine/store/store.ts";
import { mirrorPath, RAW_DIR } from "../inputs/fetch/locations.ts";
import { nothingChanged, writing } from "./drafts.ts";
import { fetchChecked, isAddress, refuseUnlessData } from "./fetch-checked.ts";
import { CONFIG_FILE, jobOf, loadConfig, type Project } from "./project.ts";
import { upToDate } from "./results.ts";

const COMMIT = /(?<=\/)[0-9a-f]{40}(?=\/)/;

/** Where the new version comes from. With none of these, it is the file in `data/raw/`. */
export interface Origin {
  commit?: string;
  url?: string;
  file?: string;
}

/** Moves a source's pin in the config, once its analysis has read the new bytes. */
export async function pinSource(
  project: Project,
  name: string,
  origin: Origin,
): Promise<{ old: PinnedSource; pin: PinnedSource }> {
  const { root, configDir, config } = project;
  if (configDir !== root)
    throw new UserError(`There is no ${CONFIG_FILE} here to change. Make a project with "demoscale init".`);
  const old = entryOf(config.sources, name);
  if (!old && BUILT_IN_SOURCES.includes(name))
    throw new UserError(
      `Source ${name} is pinned by demoscale itself. To use another file, add it to "sources" in ${CONFIG_FILE}.`,
    );
  if (!old) throw unknownName("source", name, Object.keys(config.sources ?? {}));
  if ("file" in old)
    throw new UserError(`Source ${name} is a local file, which is tracked by its content and needs no pin.`);

  const moved = newUrl(old, origin);
  const { file, bytes } = await newVersion(root, old, moved, origin.file).catch(nothingChanged);
  const sha256 = hashBytes(bytes);
  const isSameFile = sha256 === (old.sha256 || sha256);
  // The old URL does not serve new bytes.
  const url = moved ?? (isSameFile ? old.url : undefined);
  const pin = { ...old, path: isSameFile ? old.path : newPath(root, old, file, sha256), url, sha256 };
  const raw = join(root, RAW_DIR, pin.path);
  if ((hashOfFile(raw) ?? sha256) !== sha256)
    throw new UserError(`${raw} holds other bytes, and would be overwritten. Move it away.`);

  const pinned = { ...project, config: { ...config, sources: { ...config.sources, [name]: pin } } };
  const text = await rewrittenConfig(pinned, name, old, pin);
  await writing(project, async (writer) => {
    await refuseUnreadable(pinned, name, bytes);
    writer.put(raw, bytes);
    writer.put(join(root, CONFIG_FILE), text);
  }).catch(nothingChanged);
  return { old, pin };
}

function newUrl(old: PinnedSource, { commit, url }: Origin): PinnedSource["url"] {
  if (commit && url) throw usageError("Give --commit or --url, not both.");
  if (url && !isAddress(url)) throw usageError(`--url is "${url}", but must be an http or https address.`);
  if (!commit) return url;
  if (!/^[0-9a-f]{40}$/.test(commit))
    throw usageError(`--commit is "${commit}", but must be all 40 digits of a commit. A branch would not stay fixed.`);
  const urls = [old.url ?? []].flat().flatMap((one) => (COMMIT.test(one) ? one.replace(COMMIT, commit) : []));
  if (urls.length === 0) throw usageError("The source's URL contains no commit to replace. Give --url.");
  return urls.length > 1 ? urls : urls[0];
}

/** A source without a hash is looked for as a run would: in `data/raw/`, in the mirror, and at its URLs. */
async function newVersion(
  root: string,
  old: PinnedSource,
  moved: PinnedSource["url"],
  given: string | undefined,
): Promise<{ file?: string; bytes: Buffer }> {
  const raw = join(root, RAW_DIR, old.path);
  const atHand = old.sha256 ? raw : [raw, mirrorPath(root, old.path)].find(existsSync);
  const urls = [moved ?? old.url ?? []].flat();
  const file = given ?? (moved ? undefined : (atHand ?? (urls.length > 0 ? undefined : raw)));
  if (!file) return { bytes: await fetchChecked(urls, `${RAW_DIR}/${old.path}`, readIfPresent(raw)) };
  const bytes = readIfPresent(file);
  if (!bytes) throw new UserError(`${file} does not exist. Give --commit, --url or an existing --file.`);
  refuseUnlessData(file, bytes, old.path);
  return { file, bytes };
}

/** A file in `data/raw/` or the mirror keeps its path. Any other gets a new one, so that the old version stays whole. */
function newPath(root: string, old: PinnedSource, file: string | undefined, sha256: string): string {
  const below = [join(root, RAW_DIR), mirrorPath(root, ".")].map((dir) => file && portablePath(dir, resolve(file)));
  return below.find((path) => path && !/^\.\.|:/.test(path)) || `pinned/${shortHash(sha256)}/${basename(old.path)}`;
}

/** Has the first analysis that uses a source read its new bytes. Throws if they are what stops it. */
async function refuseUnreadable(project: Project, source: string, bytes: Buffer): Promise<void> {
  const { config } = project;
  const [user] =
    Object.entries(config.analyses).find(([, analysis]) =>
      Object.values(sourcesByRole(config, analysis)).includes(source),
    ) ?? [];
  if (!user) return;
  let path: string | undefined;
  try {
    await inScratch(async (dir) => {
      const store = new Store(dir, true);
      store.putFile(bytes);
      const job = await jobOf({ ...project, store }, user);
      path = job.sources.find(({ name }) => name === source)?.path;
      // As a local file it is not fetched, and is read from the store.
      const sources = job.sources.map((one) => (one.name === source ? { ...one, pinnedPath: null } : one));
      await upToDate({ ...job, sources, reportDir: null }, project.tool, { until: "02-clean" });
    });
  } catch (error) {
    const failure = failureOf(error);
    if (path && failure.file === path) throw error;
    const message = say`The file was not tried, as analysis ${user} stops for another reason: ${wordingOf(failure)}`;
    project.tool.notify(warningOf("pin-not-tried", message));
  }
}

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

/** The new text is made by replacement, so a copy of it is loaded to check that it gives the config of `project`. */
async function rewrittenConfig(project: Project, name: string, old: PinnedSource, pin: PinnedSource): Promise<string> {
  const text = rewritePin(readFileSync(join(project.root, CONFIG_FILE), "utf8"), name, old, pin);
  // The copy lies beside the config, so that its imports lead to the same files.
  const copy = join(project.root, `.${process.pid}.${CONFIG_FILE}`);
  writeWhole(copy, text);
  const store = new Store(project.store.dir, false);
  const loaded = await loadConfig({ ...project, store }, copy, "config").catch(() => undefined);
  remove(copy);
  if (canonicalJson(loaded?.config) === canonicalJson(project.config)) return text;
  throw new UserError(
    `${CONFIG_FILE} could not be rewritten safely. Set source ${name} by hand to ${JSON.stringify(pin)}.`,
  );
}
