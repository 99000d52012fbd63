// The other files that a manuscript names.

import { posix } from "node:path";

/** The role of a document among the inputs. */
export const manuscriptRole = (index: number): string => (index === 0 ? "manuscript" : `manuscript ${index + 1}`);

export const assetRole = (path: string): string => `file ${path}`;

/** Quarto keeps journal templates in this folder. */
export const EXTENSIONS_DIR = "_extensions";

/** The folders in which Quarto looks for a document's options and extensions, from the outermost to its own. */
export function foldersAbove(document: string): string[] {
  const parts = document.split("/");
  return parts
    .map((_, depth) => posix.join(...parts.slice(0, depth)))
    .filter((dir) => !dir.endsWith("..") || dir === posix.dirname(document));
}

/** The files of options for all documents of a folder. */
export const OPTION_FILES = ["_quarto.yml", "_quarto.yaml", "_metadata.yml", "_metadata.yaml"];

export interface FileReference {
  /** `setting` is any other word of the front matter that may be a file's name. */
  kind: "include" | "image" | "link" | "bibliography" | "setting";
  name: string;
  /** Where the name stands in the text. */
  start: number;
  end: number;
  /** The extensions that the name may lack. */
  extensions: readonly string[];
}

type Pattern = [FileReference["kind"], RegExp, extensions?: string[]];

const IN_MARKDOWN: Pattern[] = [
  ["include", /(?<!\{)\{\{<\s*include\s+(?:"([^"\n]+)"|'([^'\n]+)'|([^\s>]+))\s*>\}\}/dg],
  [
    "image",
    /!\[(?:\\.|[^[\]\\]|\[[^[\]]*\])*\]\(\s*(?:<([^>\n]+)>|((?:[^()\n"]|\([^()\n]*\))+?))\s*(?:"[^"]*"\s*)?\)/dg,
  ],
  ["image", /<img\s[^>]*?src=(?:"([^"]+)"|'([^']+)')/dg],
  ["image", /^ {0,3}\[[^\]^]+\]:\s*<?([^\s>]+\.(?:png|jpe?g|gif|svg|webp|pdf))/dgim],
  ["link", /(?<!\\)\]\(\s*(?:<([^>\n#?]+)[^>\n]*>|((?:[^()\s"#?]|\([^()\n]*\))+)[^()\s]*)\s*(?:"[^"]*"\s*)?\)/dg],
  ["link", /<a\s[^>]*?href=(?:"([^"#?]+)|'([^'#?]+))/dg],
  ["link", /^ {0,3}\[[^\]^]+\]:\s*<?([^\s<>#?]+\.\w+)(?=[#?>\s]|$)/dgm],
];
const IN_LATEX: Pattern[] = [
  ["include", /\\(?:input|include)\s*\{([^{}\\]+)\}/dg, [".tex"]],
  ["image", /\\includegraphics\*?\s*(?:\[[^\]]*\])?\s*\{([^{}\\]+)\}/dg, [".pdf", ".png", ".jpg", ".jpeg", ".eps"]],
  ["bibliography", /(?<=\\(?:bibliography|addbibresource)\s*\{(?:[^{}]*,\s*)?)([^{},\s]+)(?=[,}])/dg, [".bib"]],
  [
    "setting",
    /\\(?:documentclass|usepackage|bibliographystyle)\s*(?:\[[^\]]*\])?\s*\{([^{},\\]+)\}/dg,
    [".cls", ".sty", ".bst"],
  ],
];
/** It always matches, with no text if the document has no front matter. The first group is the YAML. */
export const FRONT_MATTER = /^\ufeff?(?:---[ \t]*\r?\n([\s\S]*?)\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$))?/;
const FILE_IN_YAML =
  /(?<=(?:: |- |[[,])\s*["']?)([^\s"'[\]{},:#][^\n"'[\]{},:#]*\.[a-z]\w{0,7})(?=["']?\s*(?:[,\]#]|$))/dgim;

const NOT_READ_IN_MARKDOWN = /^[ \t]*(`{3,}|~{3,})[\s\S]*?^[ \t]*\1|<!--[\s\S]*?-->|`[^`\n]+`/gm;
const NOT_READ_IN_LATEX = /(?<!\\)%.*|\\begin\{(verbatim|comment)\}[\s\S]*?\\end\{\1\}/g;

/**
 * The files that a document names, in order. Every command lists them before it can tell that nothing has changed, so
 * this uses patterns and loads no parser.
 */
export function referencesIn(source: string, inLatex: boolean): FileReference[] {
  const text = source.replace(inLatex ? NOT_READ_IN_LATEX : NOT_READ_IN_MARKDOWN, (part) => " ".repeat(part.length));
  const matches = (within: string, [kind, pattern, extensions = []]: Pattern): FileReference[] =>
    [...within.matchAll(pattern)].map(({ indices }) => {
      const [start, end] = indices?.slice(1).find(Boolean) ?? [0, 0];
      const name = source.slice(start, end);
      const isBibliography = kind === "setting" && /\.(bib|csl)$/.test(name);
      return { kind: isBibliography ? "bibliography" : kind, name, start, end, extensions };
    });
  const [front = ""] = FRONT_MATTER.exec(text) ?? [];
  const found = [
    ...(inLatex ? [] : matches(front, ["setting", FILE_IN_YAML])),
    ...(inLatex ? IN_LATEX : IN_MARKDOWN).flatMap((pattern) => matches(text, pattern)),
  ];
  const local = found.filter(({ name }) => !/^([a-z][\w+.-]*:|\/\/)|\{\{/i.test(name));
  // The pattern of a link also finds an image.
  return local.sort((a, b) => a.start - b.start).filter(({ start }, at, all) => start >= (all[at - 1]?.end ?? 0));
}

/** Markdown without its comments, which are for the authors alone. */
export const withoutComments = (source: string): string =>
  source.replace(NOT_READ_IN_MARKDOWN, (part) => (part.startsWith("<!--") ? "" : part));

export function unescapedName(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

/**
 * The paths in the project that a name may mean, the likeliest first. It is relative to the manuscript, or else to the
 * report's folder, where the filled copy lies. One that starts with a slash is relative to Quarto's project.
 */
export function pathsMeantBy({ name, extensions }: FileReference, manuscript: string, reportDir: string): string[] {
  return (name.startsWith("/") ? foldersAbove(manuscript).reverse() : [posix.dirname(manuscript), reportDir]).flatMap(
    (dir) => ["", ...extensions].map((extension) => posix.join(dir, unescapedName(name) + extension)),
  );
}
