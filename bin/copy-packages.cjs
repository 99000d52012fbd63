// We use only a small part of some large packages. The build copies those parts to dist/copied/, with their licences, so
// that users need not install the rest. The source imports them as `#copied/NAME`.
const { readdirSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");

const root = dirname(__dirname);
const FONTS = "@expo-google-fonts/source-sans-3";

const FILES = {
  "regular.ttf": `${FONTS}/400Regular/SourceSans3_400Regular.ttf`,
  "bold.ttf": `${FONTS}/600SemiBold/SourceSans3_600SemiBold.ttf`,
  "font-licence.txt": `${FONTS}/LICENSE_FONT`,
};

const ATLAS = "node_modules/world-atlas/countries-110m.json";

const BUNDLES = {
  "bibtex.js": 'import "@citation-js/plugin-bibtex"; export { plugins } from "@citation-js/core";',
  "katex.js": 'export { default } from "katex";',
  "svg-to-pdf.js": 'export { default } from "svg-to-pdfkit";',
  "write-xlsx.js": 'export { writeXlsx } from "hucre/xlsx";',
};

/** citation-js can fetch a reference, which we never ask of it. */
const withoutFetch = {
  name: "without-fetch",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(node|sync)-fetch$/ }, ({ path }) => ({ path, namespace: "absent" }));
    onLoad({ filter: /./, namespace: "absent" }, () => ({ contents: "module.exports = {};" }));
  },
};

async function bundled(contents) {
  const { outputFiles, metafile } = await require("esbuild").build({
    stdin: { contents, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    format: "esm",
    platform: "node",
    mainFields: ["module", "main"],
    target: "node20",
    tsconfigRaw: "{}",
    metafile: true,
    write: false,
    logLevel: "silent",
    plugins: [withoutFetch],
  });
  return { contents: outputFiles[0].contents, inputs: Object.keys(metafile.inputs) };
}

function licenceOf(name) {
  const folder = join(root, "node_modules", name);
  const file = readdirSync(folder).find((one) => /^licen[cs]e(\.\w+)?$/i.test(one));
  const { version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), "utf8") : ""}`;
}

/** A page embeds this, so its fonts and its licence are inside it. */
function katexStyle() {
  const read = (path, encoding = "utf8") => readFileSync(join(root, "node_modules/katex", path), encoding);
  const embedded = (_, font) => `src:url(data:font/woff2;base64,${read(`dist/${font}`, "base64")})`;
  const style = read("dist/katex.min.css").replace(/src:url\(([^)]+\.woff2)\)[^;}]*/g, embedded);
  return `/* KaTeX and its fonts: ${read("LICENSE").replace(/\s+/g, " ")}*/\n${style}`;
}

/** Each file's path and contents. */
async function copiedFiles() {
  const inputs = [ATLAS, ...Object.values(FILES).map((path) => `node_modules/${path}`)];
  const files = Object.entries(FILES).map(([name, path]) => [name, readFileSync(join(root, "node_modules", path))]);
  // The map is copied on into pages and figures, so it carries its licence itself.
  const atlas = JSON.parse(readFileSync(join(root, ATLAS), "utf8"));
  files.push(["countries.json", JSON.stringify({ licence: licenceOf("world-atlas"), ...atlas })]);
  files.push(["katex.css", katexStyle()]);
  for (const [name, entry] of Object.entries(BUNDLES)) {
    const bundle = await bundled(entry);
    files.push([name, bundle.contents]);
    inputs.push(...bundle.inputs);
  }
  const packages = new Set(inputs.flatMap((path) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(path)?.[1] ?? []));
  files.push(["licences.txt", [...packages].sort().map(licenceOf).join("\n\n")]);
  return files.map(([name, contents]) => ({ path: join(root, "dist/copied", name), contents }));
}

module.exports = { copiedFiles };
