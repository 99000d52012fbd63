// Quarto speaks of the filled copy, or of the Typst file that it makes from that. This finds the author's file and line.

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
    else if (/^(Output created|pandoc|\[typst\]|metadata)/.test(line)) reports.push([]);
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

function placeOf(lines: readonly string[], texts: readonly AuthorsText[], main: string): string {
  // Filling keeps the lines of the front matter where they are, so Quarto's own number for one is right.
  const inFrontMatter = /\(lines? (\d+)|\((\d+):\d+\)/.exec(lines.join("\n"));
  if (inFrontMatter && /YAML|validation/i.test(lines.join("\n")))
    return `${main}, line ${inFrontMatter[1] ?? inFrontMatter[2]}`;
  for (const clue of cluesIn(lines)) {
    for (const { path, text } of texts) {
      const line = text.split("\n").findIndex((one) => one.includes(clue));
      if (line >= 0) return `${path}, line ${line + 1}`;
    }
  }
  return main;
}

/** `texts` are the document and then the other files of the manuscript. `copy` is the filled copy's name, in the folder `dir`. */
export function authorsMessages(log: string, texts: readonly AuthorsText[], dir: string, copy: string): string[] {
  const main = texts[0]?.path ?? copy;
  return reportsIn(log).map((lines) => {
    const said = lines
      .filter((line) => !/\.typ:\d+|^\s*│\s*$/.test(line))
      .slice(0, MOST_LINES)
      .map((line) =>
        line
          .replaceAll(`${dir}/`, "")
          .replaceAll(copy, main)
          .replace(/^\s*\d* *│/, "   "),
      );
    return `${placeOf(lines, texts, main)}: ${said.join("\n")}`;
  });
}
