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

/** Its published types are for CommonJS alone. */
declare module "markdown-it-footnote" {
  const plugin: import("markdown-it").PluginSimple;
  export default plugin;
}

/** These ship no types. The second adds BibTeX to the formats that the first can read. */
declare module "@citation-js/core" {
  export const plugins: {
    input: {
      chainLink(text: string, options: object): { properties: Record<string, string> }[];
      chain(entries: object[], options: object): { id: string; "citation-key"?: string }[];
    };
  };
}
declare module "@citation-js/plugin-bibtex";
