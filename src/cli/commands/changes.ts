import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { UserError } from "../../common/errors.ts";
import { shortHash } from "../../common/format.ts";
import { readState } from "../../engine/store/state.ts";
import { Store } from "../../engine/store/store.ts";
import { atCommit, type Checkout } from "../../project/at-commit.ts";
import type { Snapshot } from "../../project/changes/build.ts";
import { type Changes, compareSnapshots } from "../../project/changes/compare.ts";
import { buildSnapshot, snapshotOf } from "../../project/changes/snapshot.ts";
import { inDraft } from "../../project/drafts.ts";
import { analysisNamed, openProject, type Project } from "../../project/project.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { CHANGES_FORMAT, printChanges } from "../print-changes.ts";

export default defineCommand({
  summary: "Say what changed between a commit and the working folder",
  arguments: ["[REF]"],
  options: {
    analysis: { value: "NAME", multiple: true, help: "The analysis to compare; default: the config's" },
    ...CHANGES_FORMAT,
    ...OFFLINE,
  },

  async run([reference = "HEAD"], { analysis, format }, tool) {
    const project = await openProject(tool, "write");
    const names = (analysis ?? [undefined]).map((name) => analysisNamed(project, name));
    const changes: Changes[] = [];
    await atCommit(reference, tool, async (checkout) => {
      for (const name of names) {
        const after = await inDraft(project, (drafted) => buildSnapshot(drafted, name));
        changes.push(compareSnapshots(name, await buildCommit(project, checkout, name), after));
      }
    });
    printChanges(changes, format);
  },
});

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
      `Commit ${shortHash(commit)} cannot be built: ${stderr.replace(/^[\s\S]*?^demoscale: /m, "").trim()}`,
    );
  const store = new Store(dir, false);
  return snapshotOf(root, store, readState(store, analysis));
}
