import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { vegaFiles } from "../../figures/charts/formats/vega.ts";

/** Vega and Vega-Lite as their makers bundle them for browsers, with the terms of each and of D3, which Vega includes. */
export function vegaScript(): { terms: string; code: string } {
  const { vega, vegaLite } = vegaFiles();
  const d3 = createRequire(vega).resolve("d3-array");
  const terms = Object.entries({ vega, "vega-lite": vegaLite, d3 }).map(
    ([name, entry]) => `${name}: ${readFileSync(join(entry, "../../LICENSE"), "utf8").replace(/\s+/g, " ")}`,
  );
  const code = [vega, vegaLite].map((path) => readFileSync(path, "utf8").replace(/^\/\/# sourceMappingURL.*/m, ""));
  return { terms: terms.join("\n\n"), code: code.join("\n") };
}
