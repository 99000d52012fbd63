// A derivation as markup, for the report's panel and for a manuscript's draft.

import { capital, whole } from "../../common/format.ts";
import type { Derivation, Equation } from "../explain/derivation.ts";
import { ESTIMATED, equationText, plainLines, stepsOf } from "../explain/derivation.ts";
import type { Html } from "./markup.ts";
import { html, raw, scroller } from "./markup.ts";

/** `explain` prints bare digits, for a calculator. On a page, a long number is easier to read with commas. */
const grouped = (text: string): string =>
  text.replace(/(?<=^|[ (])\d{5,}(?=(\.\d+)?($|[ ),]))/g, (digits) => whole(Number(digits)));

/** Gives the address of a derivation, or nothing if the page cannot reach it. */
type HrefOf = (anchor: string) => string | undefined;

function lineHtml(line: ReturnType<typeof plainLines>[0], label: string, hrefOf: HrefOf): Html {
  if (typeof line === "string") return html`<p>${line}</p>`;
  if ("source" in line) return html`<p class="source">${line.source}</p>`;
  if ("result" in line) return html`<p class="equation">${grouped(equationText(line))}</p>`;
  const { table, textColumns = 1, hasHeader, links } = line;
  const rows = table.map((cells, row) => {
    const href = links?.[row] ? hrefOf(links[row]) : undefined;
    return html`<tr>${cells.map((text, column) => {
      const kind = raw(column < textColumns ? "" : ' class="number"');
      if (row === 0 && hasHeader !== false && text) return html`<th scope="col"${kind}>${text}</th>`;
      return html`<td${kind}>${href && column === 0 ? html`<a href="${href}">${text}</a>` : column < textColumns ? text : grouped(text)}</td>`;
    })}</tr>`;
  });
  return scroller(label, html`<table${raw(table[0]?.[9] === undefined ? "" : ' class="dense"')}>${rows}</table>`);
}

/** It opens with the result, and its steps end in it. Undefined if there is no such derivation. */
export function derivationHtml(
  named: (name: string) => Derivation | undefined,
  anchor: string,
  hrefOf: HrefOf,
): Html | undefined {
  const [name = "", column] = anchor.split(".");
  const derivation = named(name);
  const steps = derivation ? stepsOf(derivation, column) : [];
  const last = steps.at(-1)?.lines.at(-1) as Equation | undefined;
  if (!derivation || !last) return undefined;
  const isEstimate = derivation.result.length > 0 && new RegExp(ESTIMATED).test(column ?? "infections");
  const outcome = [
    ...(isEstimate && !column ? [] : [capital(equationText({ name: last.name, result: last.result }))]),
    ...(isEstimate ? derivation.result : []),
  ];
  return html`<p class="note">${derivation.title}</p>
<div class="outcome">${[...outcome.map(grouped), ...(isEstimate ? derivation.flags : [])].map((text) => html`<p>${text}</p>`)}</div>
${steps.map(
  ({ title, lines }, at) =>
    html`<h3>${at + 1}. ${title}</h3>${lines.flatMap(plainLines).map((line) => lineHtml(line, title, hrefOf))}`,
)}`;
}
