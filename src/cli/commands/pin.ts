import { shortHash } from "../../common/format.ts";
import { warningOf } from "../../common/notice.ts";
import { RAW_DIR } from "../../inputs/fetch/locations.ts";
import { pinSource } from "../../project/pin.ts";
import { openProject } from "../../project/project.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Record a source's hash, or move it to a new commit, address or file",
  arguments: ["SOURCE"],
  options: {
    commit: { value: "SHA", help: "Put this commit in the source's URL" },
    url: { value: "URL", help: "Give the source this URL" },
    file: {
      value: "FILE",
      help: "Take the bytes from this file. With none of these three, the file in data/raw/ is accepted",
    },
    ...OFFLINE,
  },

  async run([name], flags, tool) {
    const { old, pin } = await pinSource(await openProject(tool, "write"), name, flags);
    const lostUrl = `Source ${name} now has no URL, so others need the file itself. Add --commit or --url to give it one.`;
    if (old.url && !pin.url) tool.notify(warningOf("no-url", lostUrl));
    print(
      `Source ${name}: ${shortHash(old.sha256 || "no hash")} → ${shortHash(pin.sha256 ?? "")}, at ${RAW_DIR}/${pin.path}`,
    );
  },
});
