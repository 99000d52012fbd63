import { existsSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { entryOf } from "../../common/collections.ts";
import { UserError, usageError } from "../../common/errors.ts";
import { shortHash } from "../../common/format.ts";
import { unknownName } from "../../common/suggest.ts";
import { BUILT_IN_SOURCES } from "../../config/built-in.ts";
import type { PinnedSource } from "../../config/types.ts";
import { hashOfFile, portablePath, readIfPresent } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { mirrorPath, RAW_DIR } from "../../inputs/fetch/locations.ts";
import { nothingChanged, writing } from "../drafts.ts";
import { fetchChecked, isAddress, refuseUnlessData } from "../fetch-checked.ts";
import { CONFIG_FILE, type Project } from "../project.ts";
import { rewrittenConfig } from "./rewrite.ts";
import { refuseUnreadable } from "./trial.ts";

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

  const pinned = { ...config, sources: { ...config.sources, [name]: pin } };
  const text = await rewrittenConfig(project, name, old, pin, pinned);
  await writing(project, async (writer) => {
    await refuseUnreadable({ ...project, config: pinned }, name, bytes);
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
