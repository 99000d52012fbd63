// Numbers a document's sections, figures, tables and equations as Quarto would, and gives them their captions.
import type { Token } from "markdown-it";
import { entryOf, itemAt } from "../../common/collections.ts";
import { escapeHtml } from "../../common/escape.ts";
import { allTokens, idIn } from "../markdown/pandoc-syntax.ts";

/** By the start of a label. */
const KINDS: Record<string, string> = {
  fig: "Figure",
  tbl: "Table",
  eq: "Equation",
  sec: "Section",
  lst: "Listing",
  thm: "Theorem",
  lem: "Lemma",
  cor: "Corollary",
  prp: "Proposition",
  cnj: "Conjecture",
  def: "Definition",
  exm: "Example",
  exr: "Exercise",
  rem: "Remark",
  sol: "Solution",
  alg: "Algorithm",
  nte: "Note",
  tip: "Tip",
  wrn: "Warning",
  imp: "Important",
  cau: "Caution",
};

/** "Figure" for `fig-design`; undefined for a citation's key. */
export const kindOf = (label: string | undefined): string | undefined =>
  entryOf(KINDS, /^(\w+)-/.exec(label ?? "")?.[1]?.toLowerCase() ?? "");

/** Markup to be written before and after a token. */
export const decorations = new WeakMap<Token, { before?: string; after?: string }>();

const attributesOf = (token: Token | undefined): string => (token?.type === "attributes" ? token.info : "");

const CAPTION = /^(?:Table)?:\s+/;

/** Changes the tokens. Gives the number of each label. */
export function numberItems(tokens: Token[], numbersSections: boolean): Map<string, string> {
  const numbers = new Map<string, string>();
  const counts = new Map<string, number>();
  const divs: { open: Token; id: string | undefined; isCaptioned?: true }[] = [];
  const count = (key: string): number => counts.set(key, (counts.get(key) ?? 0) + 1).get(key) ?? 0;

  /** Gives the words that start the caption. */
  function register(id: string | undefined): string {
    const kind = kindOf(id);
    if (!id || !kind) return "";
    const parent = divs.findLast((div) => div.id !== id && kindOf(div.id) === kind)?.id;
    const next = (): string =>
      parent ? `${numbers.get(parent)} (${String.fromCharCode(96 + count(parent))})` : String(count(kind));
    if (!numbers.has(id)) numbers.set(id, next());
    return `<b>${kind} ${numbers.get(id)}.</b> `;
  }
  function retag(inline: number, tag: string, id?: string): void {
    for (const token of [itemAt(tokens, inline - 1), itemAt(tokens, inline + 1)])
      Object.assign(token, { tag, hidden: false });
    if (id) itemAt(tokens, inline - 1).attrSet("id", id);
  }
  function asCaption(inline: number, words: string, id?: string): void {
    retag(inline, "p", id);
    itemAt(tokens, inline - 1).attrSet("class", "caption");
    decorations.set(itemAt(tokens, inline - 1), { after: words });
  }

  const levels = tokens.filter(({ type }) => type === "heading_open").map(({ tag }) => Number(tag[1]));
  const section: number[] = [];
  function heading(open: Token, attributes: string): void {
    const id = idIn(attributes);
    if (id) open.attrSet("id", id);
    if (/\.unnumbered|[{\s]-[\s}]/.test(attributes) || divs.some((div) => div.open.info.includes("callout"))) return;
    const depth = Number(open.tag[1]) - Math.min(...levels);
    section.splice(depth, Infinity, (section[depth] ?? 0) + 1);
    const number = Array.from(section, (part) => part ?? 0).join(".");
    if (id) numbers.set(id, number);
    if (numbersSections) decorations.set(open, { after: `${number} ` });
  }

  for (const [at, token] of tokens.entries()) {
    if (token.type === "div_open") {
      divs.push({ open: token, id: idIn(token.info) });
      register(idIn(token.info));
    } else if (token.type === "div_close") {
      const div = divs.at(-1);
      const isFloat = ["Figure", "Table"].includes(kindOf(div?.id) ?? "");
      if (div && !isFloat) decorations.set(div.open, { after: register(div.id) });
      else if (div && !div.isCaptioned && tokens[at - 1]?.type === "paragraph_close")
        asCaption(at - 2, register(div.id));
      token.hidden = !divs.pop();
    } else if (token.type === "fence") {
      register(idIn(token.info) ?? /^#\|\s*label:\s*(\S+)/m.exec(token.content)?.[1]);
    } else if (token.type === "inline") {
      const children = token.children ?? [];
      const [first] = children;
      const attributes = attributesOf(children.at(-1));
      const [before, id] = [itemAt(tokens, at - 1), idIn(attributes)];
      const isBesideTable = tokens[at - 2]?.type === "table_close" || tokens[at + 2]?.type === "table_open";
      const isLoneImage = first?.type === "image" && children.length === (attributes ? 2 : 1);
      if (before.type === "heading_open") heading(before, attributes);
      else if (first && isBesideTable && CAPTION.test(first.content)) {
        first.content = first.content.replace(CAPTION, "");
        const div = id ? undefined : divs.findLast((one) => kindOf(one.id) === "Table");
        asCaption(at, register(id ?? div?.id), id);
        if (div) div.isCaptioned = true;
      } else if (before.type === "paragraph_open" && isLoneImage) {
        retag(at, "figure", id);
        first.meta = { caption: register(id) };
      }
      for (const [index, child] of children.entries()) {
        const attached = attributesOf(children[index + 1]);
        const width = /width="?([\d.]+)(%|mm|cm|in|px|pt)?/.exec(attached);
        if (child.type === "image" && width) child.attrSet("style", `width:${width[1]}${width[2] ?? "px"}`);
        if (child.type === "image" && !child.meta && register(idIn(attached)))
          child.attrSet("id", idIn(attached) ?? "");
      }
      for (const formula of allTokens(children).filter(({ type }) => type === "math_display")) {
        const label = idIn(formula.info);
        if (label && register(label))
          decorations.set(formula, {
            before: `<span class="equation" id="${escapeHtml(label)}">`,
            after: `<span>(${numbers.get(label)})</span></span>`,
          });
      }
    }
  }
  return numbers;
}
