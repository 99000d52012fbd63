import { relative } from "node:path";
import { unique } from "../../common/collections.ts";
import { usageError } from "../../common/errors.ts";
import { FORMATS, type Format } from "../../manuscript/quarto/target.ts";
import { jobOf, openProject } from "../../project/project.ts";
import { render } from "../../project/render.ts";
import { defineCommand, OFFLINE } from "../command.ts";
import { print } from "../output.ts";

export default defineCommand({
  summary: "Run the analysis, and have Quarto make the manuscript a PDF, a Word file and a web page",
  arguments: ["[ANALYSIS]"],
  options: {
    to: { value: "pdf,docx,html", help: "The formats to write; default: all three" },
    ...OFFLINE,
  },

  async run([analysis], { to }, tool) {
    const formats = unique(to?.split(",").map(formatNamed) ?? FORMATS);
    const project = await openProject(tool, "write");
    const paths = await render(project, await jobOf(project, analysis), formats);
    print(paths.map((path) => relative(".", path)));
  },
});

function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known === name.trim());
  if (format) return format;
  throw usageError(`--to has "${name}". Choose from: ${FORMATS.join(", ")}.`);
}
