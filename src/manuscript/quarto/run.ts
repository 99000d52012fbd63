// Runs Quarto on one filled document.
import { execFile } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { parse as parseYaml } from "yaml";
import { which } from "zx/core";
import { isRecord } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";

export const FORMATS = ["pdf", "docx", "html"] as const;

export type Format = (typeof FORMATS)[number];

export async function findQuarto(): Promise<string> {
  const path = await which("quarto", { nothrow: true });
  if (path) return path;
  throw new UserError(`render needs the program Quarto, which is not on the PATH. Install it from https://quarto.org/docs/get-started/, or from conda-forge:
  micromamba create -n quarto -c conda-forge quarto
  micromamba activate quarto
Every other command works without it, and "demoscale run" writes a draft page of the manuscript.`);
}

const FRONT_MATTER = /^\ufeff?(?:---\s*\n([\s\S]*?)\n(?:---|\.\.\.).*\r?\n)?/;

/** Typst would print the rows of a long table over one another at the foot of the page. */
const FOR_TYPST = `
\`\`\`{=typst}
#show figure.where(kind: "quarto-float-tbl"): set block(breakable: true)
#show table: set par(justify: false)
#show table: set text(hyphenate: false)
\`\`\`

`;

function frontMatterOf(text: string): Record<string, unknown> {
  return Object(parseYaml(FRONT_MATTER.exec(text)?.[1] ?? ""));
}

/** A journal's template, such as `elsevier-pdf`, is used if the document names one. Other PDFs need no LaTeX. */
function argumentsFor(format: Format, front: Record<string, unknown>): string[] {
  const named = isRecord(front.format) ? Object.keys(front.format) : [front.format ?? []].flat().map(String);
  const template = named.find((name) => name.endsWith(`-${format}`) || (format === "pdf" && name.endsWith("-typst")));
  const to = template ?? (format === "pdf" ? "typst" : format);
  // The page then needs no network, and the PDF cites as the other two do.
  const defaults =
    { html: { "embed-resources": true, "html-math-method": "mathml" }, typst: { citeproc: true } }[to] ?? {};
  const given = { ...front, ...Object(isRecord(front.format) && front.format[to]) };
  return [
    "--to",
    to,
    ...Object.entries(defaults).flatMap(([key, value]) => (key in given ? [] : ["--metadata", `${key}:${value}`])),
  ];
}

/** `document` is in `dir`, and the result is written there as `output`. `log` is all that Quarto said. */
export function runQuarto(
  quarto: string,
  dir: string,
  document: string,
  format: Format,
  output: string,
): Promise<{ ok: boolean; log: string }> {
  const text = readFileSync(join(dir, document), "utf8");
  if (format === "pdf")
    writeFileSync(
      join(dir, document),
      text.replace(FRONT_MATTER, (start) => start + FOR_TYPST),
    );
  const args = [...argumentsFor(format, frontMatterOf(text)), "--output", output];
  return new Promise((resolve) => {
    execFile(quarto, ["render", document, ...args], { cwd: dir, maxBuffer: 1e8 }, (error, stdout, stderr) =>
      resolve({ ok: !error, log: stripVTControlCharacters(`${stdout}\n${stderr || (error?.message ?? "")}`) }),
    );
  });
}
