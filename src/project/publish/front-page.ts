// The first page of a site, which leads to each analysis's report and manuscripts.
import { escapeHtml } from "../../common/escape.ts";

export interface SiteEntry {
  name: string;
  title: string;
  headline: string;
  /** The files of its report. */
  paths: string[];
}

const STYLE = `:root{color-scheme:light dark}
body{font:1.1rem/1.5 system-ui,sans-serif;max-width:44rem;margin:3rem auto;padding:0 1rem}
section{border-top:1px solid #8886;margin-top:2rem}h2{line-height:1.25}
ul{display:flex;flex-wrap:wrap;gap:.5rem 1.5rem;list-style:none;padding:0}`;

/** The files of a report that the front page links to, each with the link's text. */
export function linksOf({ paths }: SiteEntry): [string, string][] {
  const documents = paths.filter((path) => /^[^/]+\.html$/.test(path) && path !== "index.html");
  const links: [string, string][] = [
    ["index.html", "Read the report"],
    ...documents.map((path): [string, string] => [path, `Read the ${path.slice(0, -5)}`]),
    ["summary.csv", "Download the estimates (CSV)"],
  ];
  return links.filter(([path]) => paths.includes(path));
}

function sectionOf(entry: SiteEntry): string {
  const { name, title, headline } = entry;
  const items = linksOf(entry).map(
    ([path, text]) => `<li><a href="${name}/${encodeURIComponent(path)}">${escapeHtml(text)}</a></li>`,
  );
  return `<section><h2>${escapeHtml(title)} <small>(${name})</small></h2><p>${escapeHtml(headline)}</p><ul>${items.join("")}</ul></section>`;
}

export const frontPage = (entries: readonly SiteEntry[]): string => `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>Infections estimated from deaths</title>
<style>${STYLE}</style>
<main>
<h1>Infections estimated from deaths</h1>
<p>Each report was built by demoscale, and leads from every number to the data behind it.</p>
${entries.map(sectionOf).join("\n")}
</main>
</html>
`;
