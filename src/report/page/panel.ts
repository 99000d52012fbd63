// The panel beside the text that shows how a number was made. Each derivation has its own address.

import { entryOf } from "../../common/collections.ts";
import type { Derivation } from "../explain/derivation.ts";
import { derivationHtml } from "../html/derivation.ts";
import { html } from "../html/markup.ts";
import type { PageData } from "../html/page-data.ts";
import { button, byId, element } from "./dom.ts";

/** Gives a function that shows the derivation with an anchor, or closes the panel and returns false if there is none. */
export function startPanel({ derivations }: PageData): (anchor: string) => boolean {
  const panel = byId("derivation");
  const named = (name: string): Derivation | undefined => entryOf(derivations, name);
  // Without a script these anchors lead to the rows. Now they must not move the text.
  const anchors = [...document.querySelectorAll(".cited > i")];
  const rowsOf = new Map(anchors.map(({ id, parentElement }) => [id, parentElement?.id]));
  const holder = document.body.appendChild(element("div", { class: "anchors" }));
  for (const anchor of anchors) holder.append(anchor);

  let opener: HTMLElement | null = null;
  const trail: string[] = [];
  addEventListener(
    "click",
    ({ target }) => {
      const link = (target as Element).closest<HTMLElement>("a.fact");
      if (!link) return;
      opener?.removeAttribute("aria-current");
      opener = link;
      trail.length = 0;
    },
    true,
  );

  function hide(): void {
    panel.hidden = true;
    opener?.removeAttribute("aria-current");
    trail.length = 0;
  }
  function close(): void {
    hide();
    history.pushState(null, "", location.pathname + location.search);
    opener?.focus({ preventScroll: true });
  }
  addEventListener("keydown", ({ key }) => key === "Escape" && !panel.hidden && close());

  return (anchor) => {
    const body = derivationHtml(named, anchor, (other) => `#${other}`);
    if (!body) {
      hide();
      return false;
    }
    trail.splice(trail.includes(anchor) ? trail.indexOf(anchor) : trail.length, Infinity, anchor);
    const clicked = opener?.getAttribute("href") === `#${anchor}` ? (opener.textContent ?? "") : "";
    const rows = rowsOf.get(anchor);
    panel.innerHTML =
      html`<div class="bar-of-panel"><h2>How ${/^\d.{0,20}$/.test(clicked) ? clicked : "this"} was made</h2>
${trail.length > 1 && html`<a href="#${trail.at(-2)}">← Back</a>`}</div>
${body}
<p class="note">${rows && html`<a href="#${rows}">Show the row in its table</a> · `}<a href="#${anchor}">Link to this derivation</a></p>`.markup;
    panel.firstElementChild?.append(button("Close", close));
    opener?.setAttribute("aria-current", "true");
    panel.hidden = false;
    panel.scrollTop = 0;
    // The browser moves the focus to the anchor after this event.
    setTimeout(() => panel.focus({ preventScroll: true }));
    return true;
  };
}
