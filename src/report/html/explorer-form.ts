import { compareText } from "../../common/collections.ts";
import { type Html, html } from "./markup.ts";
import { type ExplorerData, OWN_SETS } from "./page-data.ts";

/** The explorer's controls. The script shows them, fills them in and writes the answer. */
export function explorerForm({ places, sets, methods }: ExplorerData): Html {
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
  const ownSets: [string, string][] = methods.corrected ? [[OWN_SETS, "The method’s own"]] : [];
  const percentage = html`type="number" min="0" step="any" inputmode="decimal"`;

  return html`<noscript><p>The explorer needs JavaScript. The rest of this page does not.</p></noscript>
    <div id="explorer-body" hidden>
    <p>This runs the built-in model in your browser, with the settings that you choose. The page’s address keeps your choices.</p>
    <form id="explorer-form">
    ${select(
      "place",
      "Place",
      places
        .map(({ place }) => place)
        .sort(compareText)
        .map((place) => [place, place]),
    )}
    ${input("date", "Date", html`type="date"`)}
    ${select("ifr", "IFR set", [...ownSets, ...sets.map(({ name, label }): [string, string] => [name, label])])}
    ${select(
      "method",
      "Method",
      Object.keys(methods).map((name) => [name, name]),
    )}
    ${input("recorded", "Deaths recorded, %", percentage)}
    ${input("survey", "Survey result, %", html`${percentage} max="100" placeholder="optional"`)}
    </form>
    <div id="explorer-answer" role="status"></div>
    <div id="explorer-ages" class="scroll" tabindex="0" role="group" aria-label="The estimate by age"></div>
    <ul id="explorer-sources" class="note" aria-label="The source of each input"></ul>
    </div>`;
}
