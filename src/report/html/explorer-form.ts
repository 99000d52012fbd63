import { compareText } from "../../common/collections.ts";
import { MAPPINGS, SPLITS } from "../../model/types.ts";
import { type Html, html } from "./markup.ts";
import type { ExplorerData } from "./page-data.ts";
import { THE_METHODS_OWN } from "./page-data.ts";

/** The explorer's controls. The script shows them, fills them in and writes the answer. */
export function explorerForm({ places, sets, methods, observed }: ExplorerData): Html {
  const field = (name: string, label: string, control: Html): Html =>
    html`<div><label for="explore-${name}">${label}</label>${control}</div>`;
  const select = (name: string, label: string, options: [string, string][]): Html =>
    field(
      name,
      label,
      html`<select id="explore-${name}" name="${name}">${options.map(([value, text]) => html`<option value="${value}">${text}</option>`)}</select>`,
    );
  const input = (name: string, label: string, attributes: Html): Html =>
    field(name, label, html`<input id="explore-${name}" name="${name}" ${attributes}>`);
  const own: [string, string] = [THE_METHODS_OWN, "The method’s own"];
  const named = (names: readonly string[]): [string, string][] => names.map((name) => [name, name]);
  const percentage = html`type="number" min="0" step="any" inputmode="decimal"`;

  return html`<noscript><p>The explorer needs JavaScript. The rest of this page does not.</p></noscript>
    <div id="explorer-body" hidden>
    <p>This runs the built-in model in your browser, with the settings that you choose. The page’s address keeps your choices.</p>
    <form id="explorer-form">
    ${select("place", "Place", named(places.map(({ place }) => place).sort(compareText)))}
    ${input("date", "Date", html`type="date"`)}
    ${select("ifr", "IFR set", [...(methods.corrected ? [own] : []), ...sets.map(({ name, label }): [string, string] => [name, label])])}
    ${select("method", "Method", named(Object.keys(methods)))}
${select("mapping", "Mapping", [own, ...named(MAPPINGS)])}
${select("split", "Split of deaths", [own, ...named(SPLITS.filter((split) => split !== "observed" || observed.length > 0))])}
    ${input("recorded", "Deaths recorded, %", percentage)}
    ${input("survey", "Survey result, %", html`${percentage} max="100" placeholder="optional"`)}
    </form>
    <div id="explorer-answer" role="status"></div>
    <div id="explorer-ages" class="scroll" tabindex="0" role="group" aria-label="The estimate by age"></div>
    <ul id="explorer-sources" class="note" aria-label="The source of each input"></ul>
    </div>`;
}
