import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/format.ts";
import { readState } from "../../engine/store/state.ts";
import { Store } from "../../engine/store/store.ts";
import { Writer } from "../../engine/write/writer.ts";
import { atCommit, type Checkout } from "../at-commit.ts";
import { draftOf } from "../drafts.ts";
import type { Project } from "../project.ts";
import type { Changes } from "./changes.ts";
import { compareSnapshots } from "./compare.ts";
import { buildSnapshot, type Snapshot, snapshotOf } from "./snapshot.ts";

/** How each analysis differs between a commit and the working folder, which stays as it is. */
export function changesSince(project: Project, reference: string, analyses: readonly string[]): Promise<Changes[]> {
  return atCommit(reference, project.tool, async (checkout) => {
    const changes: Changes[] = [];
    for (const name of analyses) {
      const writer = new Writer(project.store.dir, project.root);
      const after = await buildSnapshot(draftOf(project, writer), name).finally(() => writer.discard());
      changes.push(await compareSnapshots(name, await buildCommit(project, checkout, name), after));
    }
    return changes;
  });
}

/** These folders of a store name each file by its content, so two builds can share them. */
const SHARED = ["tables", "files", "runs", "memos"];

/** Undefined if the commit has no such analysis. */
async function buildCommit(
  project: Project,
  { commit, root, run }: Checkout,
  analysis: string,
): Promise<Snapshot | undefined> {
  const dir = join(root, "data/derived");
  mkdirSync(dir, { recursive: true });
  for (const folder of SHARED.filter((one) => existsSync(join(project.store.dir, one)) && !existsSync(join(dir, one))))
    symlinkSync(join(project.store.dir, folder), join(dir, folder), "junction");

  const { status, stderr } = run(["run", analysis], "pipe");
  if (status === 2) return undefined;
  if (status !== 0)
    throw new UserError(
      `Commit ${shortHash(commit)} cannot be built. Its run said:\n${stderr.trim().replace(/^/gm, "  ")}`,
    );
  const store = new Store(dir, false);
  return snapshotOf(root, store, readState(store, analysis));
}
