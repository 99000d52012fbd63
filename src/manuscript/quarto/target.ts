// Which of Quarto's formats makes each of ours.

import { entryOf, isRecord, unique } from "../../common/collections.ts";
import { isOffline } from "../../inputs/fetch/download.ts";
import { formatsIn, type Options } from "../options.ts";

export const FORMATS = ["pdf", "docx", "html"] as const;
export type Format = (typeof FORMATS)[number];

export interface Target {
  /** Quarto's name of the format, such as `elsevier-pdf`. */
  to: string;
  writer: "latex" | "typst" | "docx" | "html";
  /** The author's options for it. */
  given: Options;
  /** What we set besides. */
  metadata: Options;
}

const ONLY_FOR_LATEX = ["documentclass", "classoption", "geometry", "pdf-engine", "keep-tex", "cite-method"];

/** The first that the document names, such as a journal's. If it names no PDF, Typst makes that, as it needs no LaTeX. */
export function targetOf(format: Format, options: Options): Target {
  const pattern = new RegExp(`(^|-)(${format === "pdf" ? "pdf|typst" : format})(\\+|$)`);
  const formats = formatsIn(options);
  const to = Object.keys(formats).find((name) => pattern.test(name)) ?? (format === "pdf" ? "typst" : format);
  const own = entryOf(formats, to);
  const given = { ...options, ...(isRecord(own) && own) };
  const writer = format !== "pdf" ? format : /typst(\+|$)/.test(to) ? "typst" : "latex";
  const metadata = {
    // The page is one file, and needs no network.
    html: { "embed-resources": true, "html-math-method": given["html-math-method"] ? undefined : "mathml" },
    // The PDF then cites as the other two do.
    typst: { citeproc: to === "typst" && !("citeproc" in given) ? true : undefined },
    // LaTeX tells only its log of the letters and citations that it could not print.
    latex: { "latex-clean": false, "latex-auto-install": isOffline() ? false : undefined },
    docx: {},
  }[writer];
  return { to, writer, given, metadata };
}

/** The names of the options that Typst does not get. */
export function latexOptionsIn(options: Options): string[] {
  const { to, writer } = targetOf("pdf", options);
  const own = entryOf(formatsIn(options), to);
  return unique([
    ...(writer === "latex" && isRecord(own) ? Object.keys(own) : []),
    ...ONLY_FOR_LATEX.filter((key) => key in options),
  ]);
}
