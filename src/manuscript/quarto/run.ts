// Runs Quarto on one filled document.

import { join, posix } from "node:path";
import { buffer } from "node:stream/consumers";
import { stripVTControlCharacters } from "node:util";
import spawn from "cross-spawn";
import { which } from "zx";
import { UserError } from "../../common/errors.ts";
import { filesAt, namesIn, readIfPresent, writeWhole } from "../../engine/files.ts";
import { foldersAbove } from "../references.ts";
import type { Target } from "./target.ts";

/** cross-spawn can start a batch file, which `quarto` may be on Windows. `log` is all that the program said. */
export async function runProgram(path: string, args: string[], cwd?: string): Promise<{ ok: boolean; log: string }> {
  const child = spawn(path, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  const ended = new Promise<string | number | null>((resolve) => {
    child.on("close", resolve).on("error", ({ message }) => resolve(message));
  });
  const [status, ...said] = await Promise.all([ended, buffer(child.stdout!), buffer(child.stderr!)]);
  return {
    ok: status === 0,
    log: stripVTControlCharacters([...said, typeof status === "string" ? status : ""].join("\n")),
  };
}

export interface Quarto {
  path: string;
  isRecent: boolean;
}

export async function findQuarto(): Promise<Quarto> {
  const path = await which("quarto", { nothrow: true });
  if (!path)
    throw new UserError(`render needs the program Quarto, which is not on the PATH. Install it from https://quarto.org/docs/get-started/, or from conda-forge:
  micromamba create -n quarto -c conda-forge quarto
  micromamba activate quarto
Every other command works without it, and "demoscale run" writes a draft page of the manuscript.`);
  return { path, isRecent: !/^1\.[0-8]\./m.test((await runProgram(path, ["--version"])).log) };
}

/** Quarto's default is LuaLaTeX. Debian has that program even where only XeLaTeX has the packages to work. */
async function engineFor({ writer, given }: Target): Promise<string | undefined> {
  if (writer !== "latex" || given["pdf-engine"] || !(await which("xelatex", { nothrow: true }))) return undefined;
  return (await runProgram("kpsewhich", ["luaotfload.sty"])).ok ? undefined : "xelatex";
}

/** A filter for Pandoc that runs after Quarto's own. It reports the raw markup that the format is about to drop. */
const REPORT_RAW = `local function report(raw)
  if raw.format ~= FORMAT and not (raw.format == "tex" and FORMAT == "latex") then
    io.stderr:write("\\nNOT SHOWN " .. raw.format .. " " .. raw.text:gsub("%s*\\n%s*", "\\t") .. "\\n")
  end
end
return { { RawInline = report, RawBlock = report } }`;

const OUTPUT_DIR = "demoscale-output";

/** `document` is a path below the scratch folder `root`. Gives the file's bytes if Quarto made it. */
export async function runQuarto(
  quarto: Quarto,
  root: string,
  document: string,
  target: Target,
): Promise<{ bytes: Buffer | undefined; log: string }> {
  const { dir, base, name } = posix.parse(document);
  writeWhole(join(root, dir, "demoscale.lua"), REPORT_RAW);
  const metadata = Object.entries({ ...target.metadata, "pdf-engine": await engineFor(target) }).flatMap(
    ([key, value]) => (value === undefined ? [] : ["--metadata", `${key}:${value}`]),
  );
  const options = ["--to", target.to, "--output-dir", OUTPUT_DIR, "--lua-filter", join(root, dir, "demoscale.lua")];
  const { ok, log } = await runProgram(quarto.path, ["render", base, ...options, ...metadata], join(root, dir));
  // The options may rename the file, and in a project it lies below the project's folder.
  const made = posix.basename(/^Output created: (.*\S)/m.exec(log)?.[1]?.replaceAll("\\", "/") ?? "");
  const extension = target.writer === "latex" || target.writer === "typst" ? "pdf" : target.writer;
  const files = foldersAbove(document)
    .flatMap((folder) => filesAt(root, posix.join(folder, OUTPUT_DIR)))
    .filter((path) => path.endsWith(`.${extension}`));
  const file = [`${name}.${extension}`, made].flatMap((wanted) =>
    files.filter((path) => posix.basename(path) === wanted),
  )[0];
  const latexLog = namesIn(join(root, dir))
    .filter((one) => target.writer === "latex" && [name, posix.parse(made).name].includes(one.replace(/\.log$/, "")))
    .map((one) => String(readIfPresent(join(root, dir, one))).replace(/^/gm, "LATEX "));
  return { bytes: ok && file ? readIfPresent(join(root, file)) : undefined, log: [log, ...latexLog].join("\n") };
}
