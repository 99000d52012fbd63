// Vega and Vega-Lite as their makers bundle them. The page embeds these same two files. They load in a quarter of the time
// that the packages' modules take, and a project's stage that imports Vega gets a copy with settings of its own.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { vegaTextWidth } from "../measure.ts";

/** With the globals that its types leave out. */
export type Vega = typeof import("vega") & {
  textMetrics: { width: typeof vegaTextWidth };
  randomLCG(seed: number): () => number;
  setRandom(random: () => number): void;
};

export function vegaFiles(): { vega: string; vegaLite: string } {
  const { resolve } = createRequire(import.meta.url);
  return { vega: join(resolve("vega"), "../vega.min.js"), vegaLite: join(resolve("vega-lite"), "../vega-lite.min.js") };
}

/** The files are CommonJS, but lie in packages that Node takes for ES modules. */
function exportsOf<T>(filename: string, required?: unknown): T {
  const exports = {};
  compileFunction(readFileSync(filename, "utf8"), ["exports", "module", "require"], { filename })(
    exports,
    {},
    () => required,
  );
  return exports as T;
}

let loaded: { vega: Vega; compile: typeof import("vega-lite").compile } | undefined;

export function loadVega(): NonNullable<typeof loaded> {
  if (loaded) return loaded;
  const files = vegaFiles();
  const vega = exportsOf<Vega>(files.vega);
  vega.textMetrics.width = vegaTextWidth;
  loaded = { vega, compile: exportsOf<typeof import("vega-lite")>(files.vegaLite, vega).compile };
  return loaded;
}
