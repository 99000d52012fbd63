// Runs a command on a commit's tree, in a scratch clone, so that nothing uncommitted can make it pass.

import { type SpawnSyncReturns, spawnSync } from "node:child_process";
import { cpSync, existsSync, realpathSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { mustExist } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { shortHash } from "../common/format.ts";
import { noteOf } from "../common/notice.ts";
import { hashOfFile, inScratch, namesIn } from "../engine/files.ts";
import { MANIFEST, type Manifest } from "../engine/run/manifest.ts";
import { readVersioned } from "../engine/sealed.ts";
import { mirrorPath, RAW_DIR } from "../inputs/fetch/locations.ts";
import { CONFIG_FILE, findRoot, type Tool } from "./project.ts";

function git(cwd: string, ...args: string[]): string {
  const { status, stdout, stderr, error } = spawnSync("git", args, { cwd, encoding: "utf8" });
  if (status === 0) return stdout.trim();
  const absent = `there is no commit ${args.at(-1)?.replace("^{commit}", "")}`;
  throw new UserError(`git ${args[0]} failed: ${error?.message ?? (stderr.trim() || absent)}`);
}

/** The day of the last commit; undefined outside a repository. */
export function dateOfCommit(root: string): string | undefined {
  try {
    return git(root, "log", "-1", "--format=%cs");
  } catch {
    return undefined;
  }
}

export interface Checkout {
  commit: string;
  /** The project's folder in the scratch clone. */
  root: string;
  /** Runs the commit's own demoscale there. */
  run(args: string[], stdio: "inherit" | "pipe"): SpawnSyncReturns<string>;
}

export async function atCommit<T>(
  reference: string,
  tool: Tool,
  work: (checkout: Checkout) => T | Promise<T>,
): Promise<T> {
  // In a git hook these name the user's own repository, which the checkout would then change.
  for (const name of ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX"])
    delete process.env[name];
  const root = findRoot();
  const commit = git(root, "rev-parse", "--verify", "--quiet", "--end-of-options", `${reference}^{commit}`);
  return inScratch((scratch) => {
    const repository = git(root, "rev-parse", "--show-toplevel");
    git(root, "clone", "--quiet", "--shared", "--no-checkout", "-c", "core.autocrlf=false", repository, scratch);
    git(scratch, "checkout", "--quiet", "--detach", commit);
    const tree = join(scratch, git(root, "rev-parse", "--show-prefix"));
    if (!existsSync(join(tree, CONFIG_FILE)))
      throw new UserError(`Commit ${shortHash(commit)} has no ${CONFIG_FILE}. Commit the project first.`);
    tool.notify(noteOf("checking-commit", `Checking commit ${shortHash(commit)}.`));
    installPackages(root, tree, tool);
    lendRawFiles(root, tree);

    // The commit's own demoscale: that of a checkout, or the one that it installs.
    const copies = [root === realpathSync(tool.dir) ? tree : join(tree, "node_modules/demoscale"), tool.dir];
    const launcher = mustExist(copies.map((dir) => join(dir, "bin/demoscale.cjs")).find(existsSync), "the launcher");
    const env = { ...process.env, DEMOSCALE_MIRROR: mirrorPath(root, ".") };
    return work({
      commit,
      root: tree,
      run: (args, stdio) =>
        spawnSync(process.execPath, [launcher, ...args], { cwd: tree, env, stdio, encoding: "utf8" }),
    });
  });
}

/** The working folder's packages serve if they are those that the commit locks, or if it locks none. */
function installPackages(root: string, tree: string, tool: Tool): void {
  const locked = hashOfFile(join(tree, "package-lock.json"));
  const { isInstalled } = createRequire(import.meta.url)(join(tool.dir, "bin/install.cjs"));
  const isSameLock = locked === hashOfFile(join(root, "package-lock.json"));
  const packages = join(root, "node_modules");
  // A project that is run by a copy of demoscale from elsewhere has installed nothing.
  if (!locked || (isSameLock && (isInstalled(root) || !existsSync(packages)))) {
    if (existsSync(packages)) symlinkSync(realpathSync(packages), join(tree, "node_modules"), "junction");
    return;
  }
  tool.notify(
    noteOf("installing", "It locks other packages than the working folder has, so they are being installed."),
  );
  const { status } = spawnSync("npm ci", { cwd: tree, shell: true, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new UserError("The commit's packages could not be installed.");
}

/** Spares a download of each pinned file that the working folder has with the right bytes. */
function lendRawFiles(root: string, tree: string): void {
  for (const analysis of namesIn(join(tree, "reports"))) {
    const manifest = readVersioned(join(tree, "reports", analysis, MANIFEST)) as Partial<Manifest> | undefined;
    for (const { path, sha256 } of Object.values(manifest?.sources ?? {})) {
      const isRaw = path.startsWith(`${RAW_DIR}/`) && !path.includes("..");
      if (isRaw && hashOfFile(join(root, path)) === sha256)
        cpSync(join(root, path), join(tree, path), { force: false });
    }
  }
}
