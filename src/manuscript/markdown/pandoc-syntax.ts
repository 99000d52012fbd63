// What Pandoc and Quarto add to Markdown, as rules for markdown-it: mathematics, attributes, divs, citations, raw LaTeX.
import MarkdownIt, { type StateBlock, type StateInline, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import frontMatter from "markdown-it-front-matter";

const ATTRIBUTES = String.raw`\{(?:\s*(?:[#.][\w:./-]+|[\w-]+=(?:"[^"]*"|'[^']*'|[^\s}]+)|-))+\s*\}`;
const KEY = String.raw`@(?:\{[^{}\s]+\}|[\p{L}\d_]+(?:[:.#$%&+?<>~/-][\p{L}\d_]+)*)`;
const GROUP = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\}`;

/** One citation within brackets: its prefix, the sign that leaves the author out, its key and its suffix. */
export const CITED = new RegExp(String.raw`^(|[^@]*?[\s(])(-?)(${KEY})([^@]*)$`, "u");

/** By token type. The first group is the token's content, and the second its attributes. */
const INLINE: Record<string, RegExp> = {
  math_display: new RegExp(String.raw`\$\$([\s\S]+?)\$\$(?:[ \t]*(${ATTRIBUTES}))?`, "y"),
  // No space inside either dollar, and no digit after the last: "$5 and $6" is money.
  math_inline: /\$(?![\s$])((?:\\[\s\S]|[^\\$])+?)(?<!\s)\$(?!\d)/y,
  shortcode: /\{\{<\s*([\s\S]*?)\s*>\}\}/y,
  attributes: new RegExp(`()(${ATTRIBUTES})`, "y"),
  raw_latex: new RegExp(
    String.raw`(\\begin\{([\w*]+)\}[\s\S]*?\\end\{\2\}|\\[A-Za-z]+\*?(?:\s*\[[^\]]*\]|\s*${GROUP})*)`,
    "y",
  ),
  citations: /\[([^[\]]*@[^[\]]*)\](?![({])/y,
  citation: new RegExp(String.raw`(?<![\p{L}\d_.])(${KEY})`, "uy"),
};
const SPAN = new RegExp(String.raw`\[([^[\]]*)\]${ATTRIBUTES}`, "y");

function matchAt(pattern: RegExp, { src, pos, posMax }: StateInline): RegExpExecArray | undefined {
  pattern.lastIndex = pos;
  const match = pattern.exec(src);
  return match && pos + match[0].length <= posMax ? match : undefined;
}

function inlineRule(state: StateInline, isSilent: boolean): boolean {
  if (!"${\\[@".includes(state.src.charAt(state.pos))) return false;
  // markdown-it counts brackets itself while it looks for the end of a link's text.
  if (isSilent && state.src[state.pos] === "[") return false;
  for (const [type, pattern] of Object.entries(INLINE)) {
    const match = matchAt(pattern, state);
    if (!match || (type === "citations" && !match[1]?.split(";").every((one) => CITED.test(one)))) continue;
    if (!isSilent) Object.assign(state.push(type, "", 0), { content: match[1], info: match[2] ?? "" });
    state.pos += match[0].length;
    return true;
  }
  const span = matchAt(SPAN, state);
  if (!span) return false;
  const { pos, posMax } = state;
  Object.assign(state, { pos: pos + 1, posMax: pos + 1 + (span[1]?.length ?? 0) });
  state.md.inline.tokenize(state);
  Object.assign(state, { pos: pos + span[0].length, posMax });
  return true;
}

const lineOf = (state: StateBlock, line: number): string =>
  state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);

function divRule(state: StateBlock, line: number, _: number, isSilent: boolean): boolean {
  const [fence, info = ""] = /^:{3,}\s*(.*?)[\s:]*$/.exec(lineOf(state, line)) ?? [];
  if (!fence || isSilent) return Boolean(fence);
  Object.assign(state.push(info ? "div_open" : "div_close", "div", 0), { info, block: true });
  state.line = line + 1;
  return true;
}

/** A line of a displayed formula may start with - or =, and is then no list or heading. */
function formulaRule(state: StateBlock, first: number, end: number, isSilent: boolean): boolean {
  const text = lineOf(state, first);
  const environment = /^\\begin\{([\w*]+)\}/.exec(text)?.[1];
  const closing = environment ? `\\end{${environment}}` : "$$";
  if (!(environment || text.startsWith("$$")) || text.slice(2).includes(closing)) return false;
  // Within a paragraph, the dollars may close a formula that began in the middle of a line.
  if (isSilent && state.getLines(state.line, first, 0, false).split("$$").length % 2 === 0) return false;
  for (let last = first + 1; last < end && (environment || !state.isEmpty(last)); last++) {
    if (!lineOf(state, last).includes(closing)) continue;
    if (isSilent) return true;
    state.push("paragraph_open", "p", 1);
    Object.assign(state.push("inline", "", 0), {
      content: state.getLines(first, last + 1, state.blkIndent, false).trim(),
      children: [],
    });
    state.push("paragraph_close", "p", -1);
    state.line = last + 1;
    return true;
  }
  return false;
}

/** Markdown lacks lists such as "(a)" and definitions. What is indented below one is prose to Pandoc, and not code. */
const OTHER_LIST = /^(\((\w{1,5}|@\w*|#)\)|([a-z]|[ivxlcdm]+|[A-Z](?=\.\s\s|\))|#)[.)]|[:~])\s/;

function continuationRule(state: StateBlock, first: number, end: number): boolean {
  const isIndented = (line: number): boolean => state.isEmpty(line) || (state.sCount[line] ?? 0) > state.blkIndent;
  if ((state.sCount[first] ?? 0) - state.blkIndent < 4) return false;
  let item = first;
  while (item > 0 && isIndented(item)) item--;
  while (item > 0 && !OTHER_LIST.test(lineOf(state, item)) && !state.isEmpty(item - 1)) item--;
  if (!OTHER_LIST.test(lineOf(state, item))) return false;
  const { blkIndent } = state;
  state.blkIndent += 4;
  state.md.block.tokenize(state, first, end);
  state.blkIndent = blkIndent;
  return true;
}

export function markdownParser(): MarkdownIt {
  const parser = new MarkdownIt({ html: true }).use(frontMatter, () => {}).use(footnotes);
  const alt = ["paragraph", "reference", "blockquote", "list"];
  parser.block.ruler.before("code", "continuation", continuationRule);
  parser.block.ruler.before("fence", "div", divRule, { alt });
  parser.block.ruler.before("fence", "formula", formulaRule, { alt: ["paragraph"] });
  parser.inline.ruler.before("escape", "pandoc", inlineRule);
  return parser;
}

/** Each token, followed by those within it. */
export const allTokens = (tokens: readonly Token[]): Token[] =>
  tokens.flatMap((token) => [token, ...allTokens(token.children ?? [])]);

export const idIn = (attributes: string | undefined): string | undefined =>
  /[{\s]#([\w:./-]+)/.exec(attributes ?? "")?.[1];
