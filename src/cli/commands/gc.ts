import { relative } from "node:path";
import { plural } from "../../common/format.ts";
import { sum } from "../../common/statistics.ts";
import { garbageIn, removeGarbage } from "../../engine/audit/gc.ts";
import { withLock } from "../../engine/store/lock.ts";
import { openProject } from "../../project/project.ts";
import { defineCommand, wholeFlag } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Remove old versions from the store",
  arguments: [],
  options: {
    keep: { value: "N", help: "Keep the last N versions of each table; default: 1, the current one" },
    "dry-run": { help: "List what would be removed" },
  },

  async run(_, flags, tool) {
    const keep = wholeFlag(flags.keep, "keep", 1) ?? 1;
    const { store } = await openProject(tool, "write");
    await withLock(store, tool.notify, async () => {
      const garbage = garbageIn(store, keep);
      if (flags["dry-run"]) for (const { path } of garbage) print(relative(".", path));
      else removeGarbage(garbage);
      const size = (sum(garbage.map(({ bytes }) => bytes)) / 1e6).toFixed(1);
      print(`${flags["dry-run"] ? "Would remove" : "Removed"} ${plural(garbage.length, "file")}, ${size} MB.`);
    });
  },
});
