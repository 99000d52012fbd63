// The report page's script. Without it the page still has all its text, figures and printed tables.
import { gunzipSync, strFromU8 } from "fflate";
import { memoize } from "../../common/collections.ts";
import type { PageData } from "../html/page-data.ts";
import { byId, element, useAliases } from "./dom.ts";
import { startExplorer } from "./explorer.ts";
import { startFigures } from "./live-figure.ts";
import { startPanel } from "./panel.ts";
import { startPlaceSearch } from "./place.ts";
import { prepareForPaper } from "./print.ts";
import { createViewer } from "./viewer.ts";

const unpacked = (id: string): string =>
  strFromU8(gunzipSync(Uint8Array.from(atob(byId(id).textContent), (char) => char.charCodeAt(0))));

document.body.append(element("script", {}, unpacked("vega-script")));
const data: PageData = JSON.parse(unpacked("page-data"));
useAliases(data.aliases);
const showDerivation = startPanel(data);

const viewerOf = memoize((section: HTMLDetailsElement) => {
  const name = section.dataset.table!;
  return createViewer(section.querySelector(".viewer")!, name, data.tables[name]!);
});

/** Shows what an address points to: a derivation, a folded section, or the cited rows of a table. */
function reveal(hash: string): void {
  if (showDerivation(hash.slice(1))) return;
  const target = document.getElementById(hash.slice(1));
  if (!target) return;
  const folded =
    target.tagName === "SECTION"
      ? target.querySelector<HTMLDetailsElement>(":scope > details")
      : target.closest("details");
  for (let fold = folded; fold; fold = fold.parentElement?.closest("details") ?? null) fold.open = true;
  const table = target.closest<HTMLDetailsElement>("details.audit");
  (table ?? target).scrollIntoView();
  if (!table) return;
  if (target !== table) viewerOf(table).showCited(target.id);
  (target === table ? table.querySelector("summary")! : target).focus({ preventScroll: true });
}

/** A section is being read once its top has passed this share of the window's height. */
const READING_LINE = 0.2;

/** Marks the section that is being read in the table of contents. */
function markSection(): void {
  const sections = [...document.querySelectorAll("main > section")];
  // Positions are read afresh: an IntersectionObserver reports quick jumps out of order.
  const current = sections.findLast((section) => section.getBoundingClientRect().top <= innerHeight * READING_LINE);
  for (const link of document.querySelectorAll<HTMLAnchorElement>(".contents a"))
    link.ariaCurrent = link.hash === `#${current?.id}` ? "true" : null;
}

for (const section of document.querySelectorAll<HTMLDetailsElement>("details.audit"))
  section.addEventListener("toggle", () => viewerOf(section));
addEventListener("scroll", markSection);
addEventListener("resize", markSection);
addEventListener("beforeprint", prepareForPaper);
addEventListener("hashchange", () => reveal(location.hash));
// Following the same link twice changes no hash.
addEventListener(
  "click",
  ({ target }) => (target as Element).closest("a")?.getAttribute("href") === location.hash && reveal(location.hash),
);
markSection();
const hasSettings = startExplorer(data.explorer, data.places);
startPlaceSearch(data);
startFigures(data.figures);
reveal(location.hash || (hasSettings ? "#explorer" : ""));
