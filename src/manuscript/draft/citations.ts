// Citations and cross-references, which Pandoc writes alike: `@key` and `[see @key, p. 3; @other]`.
import type { Token } from "markdown-it";
import { type Html, html } from "../../report/html/markup.ts";
import { CITED } from "../markdown/pandoc-syntax.ts";
import type { CitedEntry } from "./bibliography.ts";
import { kindOf } from "./numbering.ts";

export interface Citation {
  prefix: string;
  isWithoutAuthor: boolean;
  key: string;
  suffix: string;
}

export function citationsIn({ type, content }: Token): Citation[] {
  if (type !== "citation" && type !== "citations") return [];
  return content.split(";").map((text) => {
    const [, prefix = "", minus, key = "", suffix = ""] = CITED.exec(text) ?? [];
    return { prefix: prefix.trimStart(), isWithoutAuthor: Boolean(minus), key: key.replace(/^@\{?|\}$/g, ""), suffix };
  });
}

/** `@Fig-a` is `@fig-a` at the start of a sentence. */
export const labelOf = (key: string): string => key.charAt(0).toLowerCase() + key.slice(1);

export function citationHtml(token: Token, numbers: Map<string, string>, entries: Map<string, CitedEntry>): Html {
  const citations = citationsIn(token);
  const isInBrackets = token.type === "citations";
  const links = citations.map(({ prefix, isWithoutAuthor, key, suffix }) => {
    const [number, entry] = [numbers.get(labelOf(key)), entries.get(key)];
    if (number) {
      const word = isWithoutAuthor ? "" : `${prefix.trim() || kindOf(key)}\u00a0`;
      return html`<a href="#${labelOf(key)}">${word}${number}</a>${suffix}`;
    }
    if (number === "") return html`${prefix}<a href="#${key}">@${key}</a>${suffix}`;
    if (!entry) return html`${prefix}<mark class="unknown">@${key}</mark>${suffix}`;
    const text = isWithoutAuthor
      ? entry.year
      : isInBrackets
        ? `${entry.authors} ${entry.year}`
        : `${entry.authors} (${entry.year})`;
    return html`${prefix}<a href="#ref-${key}">${text}</a>${suffix}`;
  });
  const areLabels = citations.every(({ key }) => numbers.has(labelOf(key)));
  const joined = links.map((link, index) => [index > 0 && (areLabels ? ", " : "; "), link]);
  return isInBrackets && !areLabels ? html`(${joined})` : html`${joined}`;
}

export const referenceList = (entries: Map<string, CitedEntry>): Html =>
  html`${[...entries].map(([key, { reference }]) => html`<p class="reference" id="ref-${key}">${reference}</p>`)}`;
