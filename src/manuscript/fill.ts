// Fills one document of a manuscript and the files that it includes, and copies the files that they name.
import { UserError } from "../common/errors.ts";
import { fileWarning, type Notify } from "../common/notice.ts";
import { isLatex } from "../config/manuscripts.ts";
import { type Folder, type Placed, place } from "./assets.ts";
import { latexFiller, placeholdersInLatex } from "./latex.ts";
import { fillMarkdown } from "./markdown/blocks.ts";
import { placeholdersInMarkdown } from "./markdown/placeholders.ts";
import { lineAt, replaced } from "./placeholders.ts";
import { type FileReference, referencesIn } from "./references.ts";
import { type Filled, type Results, resolveAll } from "./resolve.ts";

export type NamedFile = FileReference & { placed: Placed; included?: FilledText };

export interface FilledText {
  /** The author's file. */
  path: string;
  source: string;
  /** In order. */
  parts: (Filled | NamedFile)[];
  text: string;
}

export interface Workshop {
  results: Results;
  tables: readonly string[];
  folder: Folder;
  read(path: string): Uint8Array;
  save(path: string, contents: Uint8Array | string): void;
  warn: Notify;
}

function decoded(path: string, bytes: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    throw new UserError(`The manuscript ${path} is not UTF-8. Save it with that encoding.`);
  }
}

/** The text and all that it includes. */
export const textsIn = (text: FilledText): FilledText[] => [
  text,
  ...text.parts.flatMap((part) => ("included" in part && part.included ? textsIn(part.included) : [])),
];

export function fillDocument(
  manuscript: string,
  { results, tables, folder, read, save, warn }: Workshop,
): Promise<FilledText> {
  const inLatex = isLatex(manuscript);
  const fill = inLatex ? latexFiller() : fillMarkdown;

  async function fillText(path: string, within: readonly string[]): Promise<FilledText> {
    const source = decoded(path, read(path));
    const placeholders = inLatex
      ? placeholdersInLatex(source, tables)
      : placeholdersInMarkdown(path, source, tables, warn);
    const parts: FilledText["parts"] = await resolveAll(path, source, placeholders, results);

    for (const reference of referencesIn(source, inLatex)) {
      if (placeholders.some(({ start, end }) => start < reference.end && reference.start < end)) continue;
      const placed = place(reference, manuscript, folder);
      const line = lineAt(source, reference.start);
      // LaTeX also looks in its own folders, and in those of \graphicspath.
      if (!placed && reference.name.startsWith("/")) continue;
      if (!placed && reference.kind === "link")
        warn(fileWarning("dead-link", path, line, `the link to ${reference.name} leads to no file of the project.`));
      else if (!placed && !inLatex && reference.kind !== "setting")
        warn(fileWarning("missing-file", path, line, `there is no file ${reference.name} beside ${manuscript}.`));
      if (!placed) continue;
      const { input } = placed;
      if (input && reference.kind === "include" && [...within, path].includes(input))
        throw new UserError(`${path}, line ${line}: ${input} is included within itself. Remove one of the includes.`);
      const included = input && reference.kind === "include" ? await fillText(input, [...within, path]) : undefined;
      if (input) save(placed.path, included?.text ?? read(input));
      parts.push({ ...reference, placed, ...(included && { included }) });
    }
    parts.sort((a, b) => a.start - b.start);
    const text = replaced(source, parts, (part) => ("placed" in part ? part.placed.name : fill(source, part)));
    return { path, source, parts, text };
  }
  return fillText(manuscript, []);
}
