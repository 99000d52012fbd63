// Imports that src/engine/code resolves, and tracks as part of a stage's code.

/** The path of a font in a package. */
declare module "*.ttf" {
  const path: string;
  export default path;
}

/** A minified style sheet. */
declare module "*.css" {
  const text: string;
  export default text;
}

/** A TypeScript file, bundled as a script for a browser. */
declare module "script:*" {
  const text: string;
  export default text;
}

/** The package ships no types. These are the standard normal distribution's functions. */
declare module "vega-statistics" {
  export function densityNormal(z: number): number;
  export function cumulativeNormal(z: number): number;
  export function quantileNormal(probability: number): number;
}

/** Its published types are for CommonJS alone. */
declare module "markdown-it-footnote" {
  const plugin: import("markdown-it").PluginSimple;
  export default plugin;
}
