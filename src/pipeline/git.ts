/** The commit that is checked out in `root`, with `+` if tracked files differ from it; null outside a repository. */
export async function currentCommit(root: string): Promise<string | null> {
  const { $ } = await import("zx/core");
  const git = $({ cwd: root, quiet: true, nothrow: true });
  try {
    // The reports are what a run changes, so they do not make the tree dirty.
    const [head, changed] = await Promise.all([
      git`git rev-parse --verify HEAD`,
      git`git --no-optional-locks status --porcelain --untracked-files=no -- . ${":!reports"}`,
    ]);
    return head.ok ? `${head.stdout.trim()}${changed.stdout ? "+" : ""}` : null;
  } catch {
    // zx needs a shell, and a run does not.
    return null;
  }
}
