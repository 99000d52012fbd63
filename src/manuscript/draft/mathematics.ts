import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { messageOf } from "../../common/errors.ts";
import { type Notify, warningOf } from "../../common/notice.ts";

export interface Typesetter {
  /** `allowedLinks` is the start of the addresses that `\href` may take. */
  typeset(mathematics: string, isDisplayed: boolean, allowedLinks: string): string;
  /** KaTeX's style sheet with its fonts inside, so that the page needs no network. */
  style(): string;
}

export async function loadTypesetter(file: string, warn: Notify): Promise<Typesetter> {
  const { default: katex } = await import("katex");
  const macros = {};
  return {
    typeset(mathematics, displayMode, allowedLinks) {
      const trust = (context: object): boolean => "url" in context && String(context.url).startsWith(allowedLinks);
      const options = { displayMode, trust, macros, globalGroup: true, strict: false };
      try {
        return katex.renderToString(mathematics, options);
      } catch (error) {
        // The author's own LaTeX may know a command that KaTeX does not.
        warn(warningOf("plain-formula", `The draft page shows a formula as plain text. ${messageOf(error)}`, { file }));
        return katex.renderToString(mathematics, { ...options, throwOnError: false });
      }
    },
    style() {
      const path = createRequire(import.meta.url).resolve("katex/dist/katex.min.css");
      const licence = readFileSync(join(dirname(path), "../LICENSE"), "utf8").replace(/\s+/g, " ");
      return `/* KaTeX and its fonts: ${licence}*/\n${readFileSync(path, "utf8")}`.replace(
        /src:url\(([^)]+\.woff2)\)[^;}]*/g,
        (_, font) => {
          const bytes = readFileSync(join(dirname(path), font));
          return `src:url(data:font/woff2;base64,${bytes.toString("base64")})`;
        },
      );
    },
  };
}
