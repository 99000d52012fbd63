import type { TopLevelSpec } from "vega-lite";
import { escapeHtml } from "../../../common/escape.ts";
import type { Vega } from "./vega.ts";
import { loadVega } from "./vega.ts";

/** Vega numbers its ids in a global, so one figure is drawn at a time. */
let previous: Promise<unknown> = Promise.resolve();

type Warn = (...words: unknown[]) => unknown;

/** The specification as SVG, without its fonts. */
export function toSvg(spec: TopLevelSpec, title: string, warn: Warn): Promise<string> {
  const next = previous.then(() => draw(spec, title, warn));
  previous = next.catch(() => {});
  return next;
}

/** An axis of dates must not depend on where it is drawn, nor a jitter on when. */
async function withSettings(vega: Vega, work: () => Promise<string>): Promise<string> {
  const zone = process.env.TZ;
  process.env.TZ = "UTC";
  vega.setRandom(vega.randomLCG(1));
  vega.resetSVGDefIds();
  try {
    return await work();
  } finally {
    if (zone === undefined) delete process.env.TZ;
    else process.env.TZ = zone;
  }
}

async function render(vega: Vega, spec: import("vega").Spec, warn: Warn): Promise<string> {
  // Vega logs an error and draws the rest. A figure with a part missing must fail instead.
  const errors: unknown[] = [];
  const logger = Object.assign(vega.logger(vega.Warn), {
    error: (error: unknown) => errors.push(error),
    warn: (...words: unknown[]) => errors.length > 0 || warn(...words),
  });
  // A file or an address would be an input that no key holds.
  const refuse = async (url: string): Promise<never> => {
    errors.push(new Error(`it would load ${url}. Put the data in the specification, as "values"`));
    throw errors.at(-1);
  };
  const loader = { load: refuse, sanitize: refuse, http: refuse, file: refuse };
  const view = new vega.View(vega.parse(spec), { renderer: "none", logger: logger as never, loader });
  const svg = await view.toSVG();
  view.finalize();
  if (errors.length > 0) throw errors[0];
  return svg;
}

async function draw(spec: TopLevelSpec, title: string, tell: Warn): Promise<string> {
  const { vega, compile } = loadVega();
  // Vega-Lite warns that it will not fit a discrete height, though only the width was to be fitted.
  const warn = (...words: unknown[]): unknown => String(words[0]).includes('"fit-y"') || tell(...words);
  const logger = Object.assign(vega.logger(vega.Warn), { warn });
  const svg = await withSettings(vega, () => render(vega, compile(spec, { logger: logger as never }).spec, tell));

  return tidied(svg).replace(
    /^<svg([^>]*)>/,
    (_, attributes) => `<svg${attributes} role="img"><title>${escapeHtml(title)}</title>`,
  );
}

/** A group's frame that has neither fill nor stroke. */
const UNPAINTED = /<path class="(?:back|fore)ground"(?![^>]* (?:fill|stroke)=)[^>]*\/>/g;
/** What only scripts look at. The picture has one title, so its parts need no labels. */
const UNSEEN = / (?:class|role|pointer-events|aria-[a-z]+)="[^"]*"| opacity="1"| transform="translate\(0,0\)"/g;
const COORDINATES = / (?:d|transform|[xy]2)="[^"]*"/g;

const rounded = (attribute: string): string =>
  attribute.replace(/-?\d+\.\d{3,}(e-\d+)?/g, (number) => String(Number(Number(number).toFixed(2))));

/** The same picture in less text, which every later format then reads sooner. */
function tidied(svg: string): string {
  const keptGroups: boolean[] = [];
  return svg.replace(UNPAINTED, "").replace(/<[^>]*>/g, (original) => {
    if (original === "</g>") return keptGroups.pop() ? original : "";
    const tag = original.replace(UNSEEN, "").replace(COORDINATES, rounded);
    if (!/^<g[ />]/.test(tag)) return tag;
    if (tag.endsWith("/>")) return "";
    keptGroups.push(tag !== "<g>");
    return tag === "<g>" ? "" : tag;
  });
}
