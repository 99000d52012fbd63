// On paper, every section is open, and a figure that is taller than a page continues on the next.
import { lastOf } from "../../common/collections.ts";

/** In the figure's own pixels. */
const PAGE_HEIGHT = 820;

/** Copies of a drawing, each of which shows one page of it. Each starts above a line of text. */
function pagesOf(svg: SVGSVGElement): SVGSVGElement[] {
  const { width, height } = svg.viewBox.baseVal;
  svg.style.display = "block";
  const frame = svg.getBoundingClientRect();
  const scale = height / frame.height;
  const texts = [...svg.querySelectorAll("text")].map((text) => {
    const { top } = text.getBoundingClientRect();
    return { top: (top - frame.top) * scale, isBold: text.getAttribute("font-weight") === "bold" };
  });
  svg.style.display = "";
  const cuts = [0];
  while (height - lastOf(cuts) > PAGE_HEIGHT) {
    const end = lastOf(cuts) + PAGE_HEIGHT;
    const near = texts.filter(({ top }) => top < end && top > end - PAGE_HEIGHT / 4).sort((a, b) => b.top - a.top);
    // A bold line starts a row of panels.
    cuts.push((near.find(({ isBold }) => isBold) ?? near[0])?.top ?? end);
  }
  return cuts.map((top, at) => {
    const page = svg.cloneNode(true) as SVGSVGElement;
    page.setAttribute("viewBox", `0 ${top} ${width} ${(cuts[at + 1] ?? height) - top}`);
    page.removeAttribute("height");
    return page;
  });
}

export function prepareForPaper(): void {
  for (const fold of document.querySelectorAll<HTMLDetailsElement>("details.section, details.folded")) fold.open = true;
  for (const svg of document.querySelectorAll<SVGSVGElement>("figure:not(.tall) > .scroll > svg")) {
    if (svg.viewBox.baseVal.height <= PAGE_HEIGHT) continue;
    svg.closest("figure")?.classList.add("tall");
    svg.replaceWith(...pagesOf(svg));
  }
}
