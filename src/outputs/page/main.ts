// The report page's script. Without it the page still has all its text, figures and printed tables.
import { memoize } from "../../common/collections.ts";
import type { PageData } from "../report/html/page-data.ts";
import { followSections } from "./contents.ts";
import { byId } from "./dom.ts";
import { startExplorer } from "./explorer.ts";
import { createViewer } from "./viewer.ts";

const data: PageData = JSON.parse(byId("page-data").textContent);

const viewerOf = memoize((section: HTMLDetailsElement) => {
  const name = section.dataset.table!;
  return createViewer(section.querySelector(".viewer")!, name, data.tables[name]!);
});

/** Opens the table that an address points into, and narrows it to the cited rows. */
function reveal(hash: string): void {
  const target = document.getElementById(hash.slice(1));
  const section = target?.closest<HTMLDetailsElement>("details.audit");
  if (!target || !section) return;
  section.open = true;
  if (target !== section) viewerOf(section).showCited(target.id);
  section.scrollIntoView();
  (target === section ? section.querySelector("summary")! : target).focus({ preventScroll: true });
}

for (const section of document.querySelectorAll<HTMLDetailsElement>("details.audit")) {
  section.addEventListener("toggle", () => viewerOf(section));
}
addEventListener("hashchange", () => reveal(location.hash));
// Following the same link twice changes no hash.
addEventListener(
  "click",
  ({ target }) => (target as Element).closest("a")?.getAttribute("href") === location.hash && reveal(location.hash),
);
addEventListener("beforeprint", () => {
  for (const folded of document.querySelectorAll<HTMLDetailsElement>("details.folded")) folded.open = true;
});

followSections();
startExplorer(data.explorer);
reveal(location.hash);
