// Where the author's images, bibliographies and included files go in the report's folder.
import { posix } from "node:path";
import type { Manuscript } from "../config/manuscripts.ts";
import { foldPath } from "../engine/files.ts";
import { type FileReference, pathsMeantBy, unescapedName } from "./references.ts";

/** The report's own files that a manuscript may name, apart from the figures. */
const GENERATED =
  /^(references\.bib|numbers\.tex|summary\.csv|index\.html|README\.md|manifest\.json|tables\/table-s\d\.\w+|manuscript-figures\/.*)$/i;

export interface Folder {
  /** Relative to the project. */
  dir: string;
  /** The author's files, by their paths in the project. */
  inputs: ReadonlySet<string>;
  /** Whether a figure, a filled document or a file of a project's stage has this path in the folder. */
  isTaken(path: string): boolean;
  /** By folded path in the folder: the author's file that has been given it. */
  copies: Map<string, string>;
  /** The manuscript's own documents, by their paths in the project. */
  documents: ReadonlyMap<string, Manuscript>;
}

export interface Placed {
  /** The author's file. Undefined for one that the run makes. */
  input: string | undefined;
  /** Its path in the report's folder. */
  path: string;
  /** What the filled copy calls it. */
  name: string;
  /** What the draft page calls it, if that differs. */
  page?: string | undefined;
}

/**
 * A file keeps its place beside the manuscript if it can, and otherwise goes to `assets/`. Undefined if there is no
 * such file.
 */
export function place(
  reference: FileReference,
  manuscript: string,
  { dir, inputs, isTaken, copies, documents }: Folder,
): Placed | undefined {
  const meant = pathsMeantBy(reference, manuscript, dir);
  const isGenerated = (path: string): boolean => GENERATED.test(path) || isTaken(path);
  const input = meant.find((path) => inputs.has(path));
  const document = reference.kind === "link" ? documents.get(input ?? "") : undefined;
  if (document) {
    const { filled, page } = document;
    return { input: undefined, path: filled, name: encodeURI(filled), page: page && encodeURI(page) };
  }
  let path = meant.map((one) => posix.relative(`/${dir}`, `/${one}`)).find(isGenerated);
  if (input) {
    const absolute = (one: string): string => posix.resolve("/a/b/c/d", one);
    const beside = posix.relative(absolute(posix.dirname(manuscript)), absolute(input));
    const isFree = (other: string): boolean => (copies.get(foldPath(other)) ?? input) === input;
    const isBeside = !beside.startsWith("..") && !isGenerated(beside) && isFree(beside);
    path = isBeside ? beside : `assets/${input.replaceAll("../", "up/").replace(/[^\p{L}\d_./-]/gu, "-")}`;
    while (!isFree(path)) path = path.replace(/[^/]*$/, "other-$&");
    copies.set(foldPath(path), input);
  }
  if (!path) return undefined;
  const isSameName = ["", ...reference.extensions].some(
    (end) => posix.normalize(unescapedName(reference.name) + end) === path,
  );
  return { input, path, name: isSameName ? reference.name : path };
}
