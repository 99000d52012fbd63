import { unique } from "../../common/collections.ts";
import { type Chart, itemsOf, scaleOf, specOf, withItems, withScale } from "../../figures/charts/chart.ts";
import { FONT_FAMILY, measureWith, vegaTextWidth } from "../../figures/charts/measure.ts";
import type { PageFigure } from "../html/page-data.ts";
import { element, namesFound } from "./dom.ts";

/** The page's other script defines these. */
declare const vega: typeof import("vega") & { textMetrics: { width: typeof vegaTextWidth } };
declare const vegaLite: typeof import("vega-lite");

const MOST_WIDTH = 820;
const LEAST_SEARCHED_ITEMS = 6;

/** Text can be measured only once the font has loaded. */
const measuring = Promise.all(
  ["normal", "bold"].map((weight) => document.fonts.load(`${weight} 12px "${FONT_FAMILY}"`)),
).then(() => {
  const context = element("canvas").getContext("2d")!;
  measureWith((char, weight) => {
    context.font = `${weight} 100px "${FONT_FAMILY}", system-ui, sans-serif`;
    return context.measureText(char).width / 100;
  });
  vega.textMetrics.width = vegaTextWidth;
});

const tip = element("div", { class: "tip", role: "tooltip", hidden: "" });

function showTip(_: unknown, event: MouseEvent | null, __: unknown, value: unknown): void {
  tip.hidden = value === undefined || value === null || value === "";
  // Vega calls without an event when a drawing is thrown away.
  if (!event) return;
  const { clientX, clientY } = event;
  tip.textContent =
    typeof value === "object"
      ? Object.entries(value ?? {})
          .map((pair) => pair.join(": "))
          .join("\n")
      : String(value);
  tip.style.left = `${Math.max(4, Math.min(clientX + 12, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.max(4, clientY - tip.offsetHeight - 12)}px`;
}

/** Takes over the drawing in `figure`. It draws when the figure is first unfolded, and again whenever its width changes. */
export function bringToLife(figure: HTMLElement, { title, subtitle, chart }: PageFigure): void {
  const box = figure.querySelector<HTMLElement>(".scroll")!;
  const [names, scale] = [itemsOf(chart), scaleOf(chart)];
  const search = element("input", {
    type: "search",
    placeholder: "Find a place",
    "aria-label": `Find a place in: ${title}`,
  });
  const scales = element("select", { "aria-label": `Scale of: ${title}` });
  scales.append(new Option("Linear scale", "linear"), new Option("Log scale", "log"));
  scales.value = scale ?? "";
  const status = element("span", { class: "note", role: "status" });
  const isSearched = names.length >= LEAST_SEARCHED_ITEMS && !figure.dataset.place;
  const tools = element("div", { class: "tools" }, status, ...(isSearched ? [search] : []), ...(scale ? [scales] : []));
  if (isSearched || scale) box.before(tools);

  function chosen(): Chart {
    const wanted = search.value.split(",").filter((text) => text.trim());
    const kept = unique(wanted.flatMap((text) => namesFound(text, names))).sort((a, b) => a - b);
    status.textContent = wanted.length > 0 && kept.length === 0 ? "No such place is in this figure." : "";
    const shown = kept.length > 0 ? withItems(chart, kept) : chart;
    return scale ? withScale(shown, scales.value as typeof scale) : shown;
  }

  let [width, drawing] = [0, measuring];
  let view: import("vega").View | undefined;
  async function drawnAt(frameWidth: number): Promise<HTMLElement> {
    const quiet = vega.logger(vega.None);
    const frame = { heading: { title, subtitle }, width: frameWidth, isLive: true };
    const { spec } = vegaLite.compile(specOf(chosen(), frame), { logger: quiet as never });
    const container = element("div", { class: `live ${chart.kind}` });
    view?.finalize();
    view = new vega.View(vega.parse({ ...spec, background: "transparent" }), {
      renderer: "svg",
      container,
      hover: true,
      tooltip: showTip,
      logger: quiet,
    });
    view.addEventListener("click", (_, item) => {
      const detail = item?.datum?.properties?.place;
      if (detail) figure.dispatchEvent(new CustomEvent("place", { detail, bubbles: true }));
    });
    await view.runAsync();
    return container;
  }
  function draw(): void {
    figure.setAttribute("aria-busy", "true");
    drawing = drawing.then(async () => {
      let container = await drawnAt(width);
      // Marks at the edge of a panel may stick out of the frame.
      const excess = Number(container.querySelector("svg")?.getAttribute("width")) - width;
      if (excess > 0) container = await drawnAt(width - excess - 2);
      for (const attribute of ["role", "aria-roledescription", "aria-label"]) container.removeAttribute(attribute);
      container.querySelector("form")?.remove();
      const svg = container.querySelector("svg");
      svg?.setAttribute("role", "img");
      svg?.setAttribute("aria-label", `${title}. ${subtitle}`);
      // Paper is wider than a phone, so the drawing that came with the page is kept for it.
      box.querySelector(".live")?.remove();
      box.append(container);
      figure.removeAttribute("aria-busy");
    });
  }
  function drawIfResized(): void {
    const available = Math.min(box.clientWidth, MOST_WIDTH);
    if (available <= 0 || available === width || figure.closest("details:not([open])")) return;
    width = available;
    draw();
  }
  tools.addEventListener("input", draw);
  new ResizeObserver(drawIfResized).observe(box);
  for (let fold = figure.closest("details"); fold; fold = fold.parentElement?.closest("details") ?? null)
    fold.addEventListener("toggle", drawIfResized);
  drawIfResized();
}

export function startFigures(figures: Record<string, PageFigure>): void {
  document.querySelector("main")?.append(tip);
  addEventListener("scroll", () => tip.setAttribute("hidden", ""));
  for (const figure of document.querySelectorAll<HTMLElement>("figure[data-figure]")) {
    const stored = figures[figure.dataset.figure ?? ""];
    if (stored) bringToLife(figure, stored);
  }
}
