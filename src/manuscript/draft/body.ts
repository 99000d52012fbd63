// A parsed document as markup.
import type MarkdownIt from "markdown-it";
import type { Token } from "markdown-it";
import { itemAt } from "../../common/collections.ts";
import { escapeHtml } from "../../common/escape.ts";
import { idIn } from "../markdown/pandoc-syntax.ts";
import { decorations } from "./numbering.ts";

export interface Writers {
  formula(text: string, isDisplayed: boolean): string;
  citation(token: Token): string;
  /** A field of the front matter. */
  field(name: string): string;
  references: string;
}

/** Teaches the parser to write the tokens that Pandoc's syntax adds. */
export function addWriters({ renderer, options }: MarkdownIt, { formula, citation, field, references }: Writers): void {
  const usual = (token: Token): string => renderer.renderToken([token], 0, options);
  const rules: Record<string, (token: Token) => string> = {
    math_inline: ({ content }) => formula(content, false),
    math_display: ({ content }) => formula(content, true),
    citation,
    citations: citation,
    attributes: () => "",
    raw_latex: ({ content }) => (/^\\(new|clear)page$/.test(content) ? "" : `<code>${escapeHtml(content)}</code>`),
    shortcode: ({ content }) =>
      content === "pagebreak"
        ? ""
        : escapeHtml(field(/^meta\s+(\S+)/.exec(content)?.[1] ?? "") || `{{< ${content} >}}`),
    div_open({ info }) {
      const id = idIn(info);
      const attributes = `${id ? ` id="${escapeHtml(id)}"` : ""}${info.includes("callout") ? ' class="abstract"' : ""}`;
      return `<div${attributes}>${id === "refs" ? references : ""}`;
    },
    div_close: ({ hidden }) => (hidden ? "" : "</div>"),
    table_open: () => '<div class="scroll" tabindex="0"><table>',
    table_close: () => "</table></div>",
    image(token) {
      const children = token.children ?? [];
      token.attrSet("alt", renderer.renderInlineAsText(children, options, {}));
      const caption = token.meta && token.meta.caption + renderer.renderInline(children, options, {});
      return usual(token) + (caption ? `<figcaption>${caption}</figcaption>` : "");
    },
    heading_open: usual,
    paragraph_open: usual,
    paragraph_close: usual,
  };
  for (const [type, write] of Object.entries(rules)) {
    renderer.rules[type] = (tokens, at) => {
      const token = itemAt(tokens, at);
      const { before = "", after = "" } = decorations.get(token) ?? {};
      return before + write(token) + after;
    };
  }
}
