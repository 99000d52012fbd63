// Quarto speaks of the filled copy, or of the Typst file that it makes from that. This finds the author's file and line.

import { posix } from "node:path";
import { entryOf, itemAt, unique } from "../../common/collections.ts";
import { fileWarning, type Notice } from "../../common/notice.ts";
import type { Target } from "./target.ts";

export interface AuthorsText {
  path: string;
  text: string;
}

const START = /^\s*\[?(?:ERROR|WARN(?:ING)?|error)\b\]?:?(?: \([^)]*\.lua:\d+\))?\s*/;
const NOISE = /^\s*(Stack trace|at |$)/;
const MOST_LINES = 8;

/** Each error or warning, with the lines that follow it. */
function reportsIn(log: string): string[][] {
  const reports: string[][] = [];
  for (const line of log.split(/Stack trace:/)[0]?.split(/\r?\n/) ?? []) {
    if (START.test(line)) reports.push([line.replace(START, "")]);
    else if (/^(Output created|NOT SHOWN|LATEX|running |Rendering|pandoc|\[typst\]|metadata)/.test(line))
      reports.push([]);
    else if (!NOISE.test(line) && reports.at(-1)?.length) reports.at(-1)?.push(line);
  }
  return reports.filter(
    ([first]) => first && !/^(Render failed|Typst compilation failed|Error encountered|Validation of YAML)/.test(first),
  );
}

/** What a report quotes from the document, the most telling first: a line of source, a quoted name, a file or a label. */
function cluesIn(lines: readonly string[]): string[] {
  const text = lines.join("\n");
  const patterns = [
    /(?<=^\s*\d+ │ ).*\S/gm,
    /(?<=TeX math )[\s\S]*?(?=, rendering)/g,
    /(?<=[`'"<])[^`'"<>\n]+(?=[`'">])/g,
    /[\w.-]+\.[a-z]{2,4}\b/g,
    /@[\w:.-]+|(?<=citation |meta key )\S+/g,
  ];
  return patterns
    .flatMap((pattern) => text.match(pattern) ?? [])
    .map((clue) => clue.trim().split("\n", 1)[0] ?? "")
    .filter(({ length }) => length > 2);
}

type Place = { file: string; line?: number };

/** The lines that contain the first of these clues that any line contains. */
function placesOf(clues: readonly string[], texts: readonly AuthorsText[]): Place[] {
  for (const clue of clues) {
    const found = texts.flatMap(({ path: file, text }) =>
      text.split("\n").flatMap((one, at) => (one.includes(clue) ? { file, line: at + 1 } : [])),
    );
    if (found.length > 0) return found;
  }
  return [];
}

function placeOf(lines: readonly string[], texts: readonly AuthorsText[], file: string): Place {
  // Filling keeps the lines of the front matter where they are, so Quarto's own number for one is right.
  const [, line = undefined, otherLine = line] = /\(lines? (\d+)|\((\d+):\d+\)/.exec(lines.join("\n")) ?? [];
  const ofOptions = texts.find(({ path }) => /\.ya?ml$/.test(path) && lines.join().includes(posix.basename(path)));
  if (otherLine && /YAML|validation/i.test(lines.join("\n")))
    return { file: ofOptions?.path ?? file, line: Number(otherLine) };
  return placesOf(cluesIn(lines), texts)[0] ?? { file };
}

/** What Quarto prints a question mark or nothing for, and still calls a success. */
const UNRESOLVED =
  /citation \S+ not found|Unable to resolve crossref|Could not fetch resource (?!\w+:\/\/)|is undefined\.$/;

/** `texts` are the document and then the other files of the manuscript. `root` is the scratch folder that stands for the project. */
export function quartosNotices(log: string, texts: readonly AuthorsText[], root: string): Notice[] {
  const undefinedInLatex = [...log.matchAll(/^LATEX .*Warning: ((?:Citation|Reference) [`'].*?') on page/gm)];
  return [...reportsIn(log), ...undefinedInLatex.map(([, what]) => [`${what} is undefined.`])].map((lines) => {
    const said = lines
      .filter((line) => !/\.typ:\d+|^\s*│\s*$/.test(line))
      .slice(0, MOST_LINES)
      .map((line) => line.replaceAll(`${root}/`, "").replace(/^\s*\d* *│/, "   "));
    const { file, line } = placeOf(lines, texts, itemAt(texts, 0).path);
    return fileWarning(UNRESOLVED.test(itemAt(lines, 0)) ? "unresolved" : "quarto", file, line, said.join("\n"));
  });
}

const FORMAT_NAMES = { latex: "LaTeX", tex: "LaTeX", typst: "Typst", docx: "Word", openxml: "Word", html: "HTML" };
/** Comments, closing tags and definitions print nothing in any format. */
const PRINTS_NOTHING =
  /^<!--.*-->$|^<\/\w+>$|^\\((re)?newcommand|def|DeclareMathOperator)\b.*|(^|\t)(%|\/\/|#set |#show )[^\t]*/g;

/** What the author wrote, and this format left out: raw markup of another format, and letters that LaTeX's font lacks. */
export function omissions(log: string, texts: readonly AuthorsText[], { writer }: Target): Notice[] {
  const raw = [...log.matchAll(/^NOT SHOWN (\S+) (.*\S)/gm)].flatMap(([, format = "", lines = ""]) => {
    const [text = ""] = lines.replace(PRINTS_NOTHING, "").trim().split("\t");
    const isMathInHtml = writer === "html" && /^\\begin\{(equation|align|gather|multline|eqnarray)/.test(text);
    if (text === "" || isMathInHtml) return [];
    const shown = text.length > 40 ? `${text.slice(0, 40)}…` : text;
    const problem = `${FORMAT_NAMES[writer]} cannot show raw ${entryOf(FORMAT_NAMES, format) ?? format}, and leaves out ${shown}`;
    // A value may have been filled in, so the start of the markup has to do.
    return placesOf([text, /^\W*\w*/.exec(text)?.[0] ?? text], texts).map(({ file, line }) =>
      fileWarning("not-shown", file, line, `${problem}. Write it in Markdown.`),
    );
  });
  const letters = unique(log.match(/(?<=^LATEX Missing character: There is no )\S+/gm) ?? []);
  const { file, line } = placesOf(letters, texts)[0] ?? { file: itemAt(texts, 0).path };
  const lacking = `LaTeX's font lacks ${letters.join(" ")}, and leaves them out. Choose another with "mainfont".`;
  return letters.length > 0 ? [...raw, fileWarning("not-shown", file, line, lacking)] : raw;
}
