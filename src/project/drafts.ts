import { tell } from "../cli/output.ts";
import { messageOf, UserError } from "../common/errors.ts";
import { Draft } from "../engine/store/draft.ts";
import { withLock } from "../engine/store/lock.ts";
import { Store } from "../engine/store/store.ts";
import type { Project } from "./project.ts";

/** Runs `work` on a project whose files, reports and log stay as they are, unless it calls `commit`. */
export async function inDraft<T>(
  project: Project,
  work: (drafted: Project, commit: () => Promise<void>) => Promise<T>,
): Promise<T> {
  const draft = new Draft(project.store.dir);
  const store = new Store(project.store.dir, true, draft);
  try {
    return await work({ ...project, store }, () => withLock(store, tell, async () => draft.commit()));
  } finally {
    draft.discard();
  }
}

export function nothingChanged(error: unknown): never {
  throw new UserError(`${messageOf(error)}\nNothing in the project was changed.`);
}
