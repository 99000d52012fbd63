import { failureOf } from "../../common/errors.ts";
import { say } from "../../common/message.ts";
import { warningOf, wordingOf } from "../../common/notice.ts";
import { sourcesByRole } from "../../config/params.ts";
import { inScratch } from "../../engine/files.ts";
import { Store } from "../../engine/store/store.ts";
import { jobOf, type Project } from "../project.ts";
import { upToDate } from "../results.ts";

/** Has the first analysis that uses a source read its new bytes. Throws if they are what stops it. */
export async function refuseUnreadable(project: Project, source: string, bytes: Buffer): Promise<void> {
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
