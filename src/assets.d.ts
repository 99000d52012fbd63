// Imports that src/engine/code resolves, and tracks as part of a stage's code.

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

/** Its published types are for CommonJS alone. */
declare module "markdown-it-footnote" {
  const plugin: import("markdown-it").PluginSimple;
  export default plugin;
}

// bin/copy-packages.cjs makes the rest.

declare module "#copied/countries.json" {
  const atlas: typeof import("world-atlas/countries-110m.json");
  export default atlas;
}

declare module "#copied/katex.js" {
  export { default } from "katex";
}

declare module "#copied/svg-to-pdf.js" {
  export { default } from "svg-to-pdfkit";
}

declare module "#copied/write-xlsx.js" {
  export { writeXlsx } from "hucre/xlsx";
}

declare module "#copied/bibtex.js" {
  export const plugins: {
    input: {
      chainLink(text: string, options: object): { properties: Record<string, string> }[];
      chain(entries: object[], options: object): { id: string; "citation-key"?: string }[];
    };
  };
}
