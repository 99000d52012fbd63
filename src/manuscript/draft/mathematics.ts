import { readFileSync } from "node:fs";
import { messageOf } from "../../common/errors.ts";
import { type Notify, warningOf } from "../../common/notice.ts";

type Typeset = (mathematics: string, isDisplayed: boolean) => string;

/** `\href` may lead only to a derivation. */
const trust = (context: object): boolean => "url" in context && String(context.url).startsWith("#how-");

export async function loadTypesetter(file: string, warn: Notify): Promise<Typeset> {
  const { default: katex } = await import("#copied/katex.js");
  const macros = {};
  return (mathematics, displayMode) => {
    const options = { displayMode, trust, macros, globalGroup: true, strict: false };
    try {
      return katex.renderToString(mathematics, options);
    } catch (error) {
      // The author's own LaTeX may know a command that KaTeX does not.
      warn(warningOf("plain-formula", `The draft page shows a formula as plain text. ${messageOf(error)}`, { file }));
      return katex.renderToString(mathematics, { ...options, throwOnError: false });
    }
  };
}

/** KaTeX's style sheet with its fonts inside, so that the page needs no network. */
export const formulaStyle = (): string =>
  readFileSync(new URL("../../../dist/copied/katex.css", import.meta.url), "utf8");
