import { escapeHtml } from "../../common/escape.ts";

/** Text that is already markup. Anything else that enters a template is escaped. */
export interface Html {
  markup: string;
}

type Content = Html | string | number | false | undefined | readonly Content[];

export const raw = (markup: string): Html => ({ markup });

function render(content: Content): string {
  if (content === false || content === undefined) return "";
  if (typeof content !== "object") return escapeHtml(String(content));
  return "markup" in content ? content.markup : content.map(render).join("");
}

export const html = (parts: TemplateStringsArray, ...contents: Content[]): Html =>
  raw(parts.map((part, index) => part.replace(/\n\s*/g, "\n") + render(contents[index])).join(""));

/** A box that scrolls sideways on a narrow screen, and that the keyboard can reach. */
export const scroller = (label: string, content: Html): Html =>
  html`<div class="scroll" tabindex="0" role="group" aria-label="${label}">${content}</div>`;
