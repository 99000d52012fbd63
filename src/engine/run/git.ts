import { isInRepository } from "../write/keep.ts";

/** The commit that is checked out in `root`, with `+` if tracked files differ from it; null outside a repository. */
export async function currentCommit(root: string): Promise<string | null> {
  if (!isInRepository(root)) return null;
  const { $ } = await import("zx/core");
  try {
    // The reports are what a run changes, so they do not make the tree dirty.
    const flags = ["--porcelain=v2", "--branch", "--untracked-files=no", "--", ".", ":!reports"];
    const lines = await $({ cwd: root, quiet: true })`git --no-optional-locks status ${flags}`.lines();
    const commit = lines.join("\n").match(/^# branch\.oid ([0-9a-f]+)$/m)?.[1];
    return commit ? `${commit}${lines.some((line) => /^[12u] /.test(line)) ? "+" : ""}` : null;
  } catch {
    // A run needs neither git nor a shell.
    return null;
  }
}
