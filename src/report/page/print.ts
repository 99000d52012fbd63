// On paper, every section is open, and a figure that is taller than a page continues on the next.
import { lastOf, range } from "../../common/collections.ts";

/** In the figure's own pixels. */
const PAGE_HEIGHT = 820;

/** Copies of a drawing, each of which shows one page of it. A cut never runs through text. */
function pagesOf(svg: SVGSVGElement): SVGSVGElement[] {
  const { width, height } = svg.viewBox.baseVal;
  svg.style.display = "block";
  const frame = svg.getBoundingClientRect();
  const scale = height / frame.height;
  const texts = [...svg.querySelectorAll("text")].map((text) => text.getBoundingClientRect());
  svg.style.display = "";
  // A line's box is taller than its letters.
  const isFree = (y: number): boolean =>
    !texts.some(({ top, bottom }) => (top - frame.top) * scale + 2 < y && y < (bottom - frame.top) * scale - 2);
  const cuts = [0];
  while (height - lastOf(cuts) > PAGE_HEIGHT)
    cuts.push(
      range(100)
        .map((back) => lastOf(cuts) + PAGE_HEIGHT - back)
        .find(isFree) ?? lastOf(cuts) + PAGE_HEIGHT,
    );
  return cuts.map((top, at) => {
    const page = svg.cloneNode(true) as SVGSVGElement;
    page.setAttribute("viewBox", `0 ${top} ${width} ${(cuts[at + 1] ?? height) - top}`);
    page.removeAttribute("height");
    return page;
  });
}

export function preparePrinting(): void {
  addEventListener("beforeprint", () => {
    for (const fold of document.querySelectorAll<HTMLDetailsElement>("details.section, details.folded"))
      fold.open = true;
    for (const svg of document.querySelectorAll<SVGSVGElement>("figure:not(.tall) > .scroll > svg")) {
      if (svg.viewBox.baseVal.height <= PAGE_HEIGHT) continue;
      svg.closest("figure")?.classList.add("tall");
      svg.replaceWith(...pagesOf(svg));
    }
  });
}
