// One document in one format. Quarto gets the project as the author has it, with the placeholders filled.

import { constants, copyFileSync, cpSync, existsSync, mkdirSync, statSync, symlinkSync } from "node:fs";
import { join, posix, resolve } from "node:path";
import { unique, valueAt } from "../../common/collections.ts";
import { isUserError, UserError } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { fileWarning, type Notice } from "../../common/notice.ts";
import { foldPath, inScratch, namesIn, portablePath, readIfPresent, writeWhole } from "../../engine/files.ts";
import { withOurEntries } from "../draft/bibliography.ts";
import { optionsOf } from "../options.ts";
import { foldersAbove } from "../references.ts";
import { withImages } from "./images.ts";
import { omissions, quartosNotices } from "./messages.ts";
import { type Quarto, runQuarto } from "./run.ts";
import { withFittedTables } from "./tables.ts";
import { type Format, latexOptionsIn, type Target, targetOf } from "./target.ts";

export interface Setting {
  quarto: Quarto;
  root: string;
  /** The author's documents and the files that they name, by their paths in the project. */
  inputs: ReadonlyMap<string, Buffer>;
  /** The filled text of each document, by its path in the project. */
  documents: ReadonlyMap<string, string>;
  /** By path in the report's folder. `named` are those that the filled texts need beside them. */
  report: ReadonlyMap<string, Buffer>;
  named: ReadonlySet<string>;
}

export interface Typeset {
  /** By name. With `keep-tex`, the LaTeX comes too, with the files that it names. */
  files: Record<string, string | Uint8Array>;
  notices: Notice[];
}

const MARKDOWN = /\.(q?md|markdown)$/;

/** The files that stand in for the author's, or beside them, by their paths in the project. */
async function filledFiles(
  document: string,
  { writer }: Target,
  setting: Setting,
): Promise<Map<string, string | Uint8Array>> {
  const { root, inputs, documents, report, named, quarto } = setting;
  const files = new Map<string, string | Uint8Array>();
  const beside = (name: string): string => posix.join(posix.dirname(document), name);
  const images = {
    read: (name: string) => report.get(posix.normalize(name)),
    write: (name: string, bytes: Uint8Array) => void files.set(beside(name), bytes),
    isOurs: (name: string) => !inputs.has(beside(name)) && /^(manuscript-)?figures\//.test(name),
    takesPdf: quarto.isRecent,
  };
  const prepared = async (text: string, isDocument: boolean): Promise<string> =>
    withFittedTables(await withImages(text, writer, images), writer, isDocument);

  for (const [name, bytes] of report) {
    if (named.has(name)) files.set(beside(name), MARKDOWN.test(name) ? await prepared(String(bytes), false) : bytes);
    else if (!existsSync(join(root, beside(name)))) files.set(beside(name), bytes);
  }
  for (const dir of foldersAbove(document)) {
    const path = posix.join(dir, "references.bib");
    const theirs = files.get(path) ?? readIfPresent(join(root, path)) ?? "";
    files.set(path, withOurEntries(String(theirs), String(report.get("references.bib") ?? "")));
  }
  for (const [path, text] of documents) files.set(path, path === document ? await prepared(text, true) : text);
  return files;
}

function attempt(document: string, format: Format, target: Target, setting: Setting): Promise<Typeset> {
  const { dir, name } = posix.parse(document);
  return inScratch(async (scratch) => {
    // A manuscript may lie outside the project, so the likeness starts as far up as it must.
    const up = posix.join(/^(\.\.\/)*/.exec(document)?.[0] ?? "");
    const below = (path: string): string => portablePath(resolve(setting.root, up), resolve(setting.root, path));
    const files = await filledFiles(document, target, setting);
    mirror(resolve(setting.root, up), scratch, new Map([...files].map(([path, bytes]) => [below(path), bytes])));
    const { bytes, log } = await runQuarto(setting.quarto, scratch, below(document), target);
    const [, lacking] =
      /compilation failed- (?:missing packages|no matching packages).*\n(.*?)(?: not loadable|$)/m.exec(log) ?? [];
    if (!bytes && lacking) throw new UserError(`lacks a package here (${lacking.trim()})`, "no-latex");
    if (!bytes && /No TeX installation/.test(log))
      throw new UserError('is not installed ("quarto install tinytex" gets it)', "no-latex");

    const others = [...setting.inputs.keys()].filter(
      (path) => !setting.documents.has(path) && /\.(q?md|bib|ya?ml)$/.test(path),
    );
    const texts = [document, ...others].map((path) => ({ path, text: String(setting.inputs.get(path)) }));
    const notices = quartosNotices(log, texts, scratch);
    const faults = bytes ? notices.filter(({ code }) => code === "unresolved") : notices;
    if (!bytes || faults.length > 0) {
      const ending = log.replace(/(Stack trace:|^LATEX )[\s\S]*/m, "").trim();
      const lastWords = ending.split("\n").slice(-10).join("\n");
      const said = unique(faults.map(({ message }) => message)).join("\n") || `${document}: ${lastWords}`;
      const about = { file: faults[0]?.file, line: faults[0]?.line };
      throw new UserError(`Quarto could not make ${name}.${format}.\n${said}`, "quarto", about);
    }

    const texPath = join(scratch, below(posix.join(dir, `${name}.tex`)));
    const tex = target.given["keep-tex"] ? readIfPresent(texPath) : undefined;
    const isNamed = (path: string): boolean =>
      [path, path.replace(/\.bib$/, "")].some((one) => tex?.includes(`{${one}}`));
    const named = [...files]
      .map(([path, contents]) => [posix.relative(dir, path), contents] as const)
      .filter(([path]) => !path.startsWith("..") && isNamed(path));
    return {
      files: { ...Object.fromEntries(named), ...(tex && { [`${name}.tex`]: tex }), [`${name}.${format}`]: bytes },
      notices: [...notices, ...omissions(log, texts, target)],
    };
  });
}

export async function typeset(document: string, format: Format, setting: Setting): Promise<Typeset> {
  const options = optionsOf(document, valueAt(setting.documents, document), (path) =>
    setting.inputs.get(path)?.toString(),
  );
  const target = targetOf(format, options);
  const ignored = latexOptionsIn(options);
  let cause: string | false =
    target.writer === "typst" && ignored.length > 0 && 'the document does not have "format: pdf"';
  const { files, notices } = await attempt(document, format, target, setting).catch((error) => {
    if (!isUserError(error) || error.notice.code !== "no-latex") throw error;
    cause = `the format ${target.to} needs LaTeX, which ${error.message}`;
    return attempt(document, format, targetOf(format, {}), setting);
  });
  const message = `Typst made the PDF, as ${cause}.${ignored.length > 0 ? ` These options were ignored: ${list(ignored)}.` : ""}`;
  if (cause) notices.unshift(fileWarning("options-ignored", document, undefined, message));
  return { files, notices };
}

/** Folders that Quarto writes to. Those of its caches are left out. */
const WRITTEN = /^_|_(files|cache)$/;

/**
 * Quarto leaves files beside its input, and the manuscript must be filled in. So it works on a likeness of the project.
 * This makes `to` look like `from`, but with `files` in it, which go by their paths below both. The folders that lead to
 * those are real ones with copies in them, and the others are links.
 */
function mirror(from: string, to: string, files: ReadonlyMap<string, string | Uint8Array>): void {
  const real = new Set([...files.keys()].flatMap(foldersAbove).map(foldPath));
  function fill(dir: string): void {
    mkdirSync(join(to, dir), { recursive: true });
    for (const name of namesIn(join(from, dir)).filter((one) => one !== ".quarto")) {
      const path = posix.join(dir, name);
      const [source, target] = [join(from, path), join(to, path)];
      const stats = existsSync(source) ? statSync(source) : undefined;
      if (stats?.isFile()) copyFileSync(source, target, constants.COPYFILE_FICLONE);
      else if (!stats?.isDirectory()) continue;
      else if (real.has(foldPath(path))) fill(path);
      else if (WRITTEN.test(name)) cpSync(source, target, { recursive: true, dereference: true });
      else symlinkSync(source, target, "junction");
    }
  }
  fill(".");
  for (const [path, contents] of files) writeWhole(join(to, path), contents);
}
