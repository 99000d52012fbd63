// A static web site of the reports. It is public, so it gets only the pages and what they link to.

import { join, posix, resolve } from "node:path";
import { entryOf, mapValues } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { escapeHtml } from "../../common/escape.ts";
import type { Notice } from "../../common/notice.ts";
import { hashOfFile, portablePath } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { readInput } from "../../engine/run/job.ts";
import { filesOf } from "../../engine/run/report-paths.ts";
import { readSealed, seal } from "../../engine/sealed.ts";
import { headlineIn } from "../../engine/store/record.ts";
import { unescapedName } from "../../manuscript/references.ts";
import { guardDestination, writing } from "../drafts.ts";
import { jobOf, type Project } from "../project.ts";
import { upToDate } from "../results.ts";

/** By path, the hashes of what the last use wrote. It lies in the site, which may outlast the store. */
const LIST = ".demoscale-site.json";

const LINK = /<(?:a|img|source|video|audio|link|script|iframe|embed)\s[^>]*?\b(?:href|src)=(?:"([^"#?]*)|'([^'#?]*))/g;

/** The paths in a report's folder that one of its pages names. */
function linksIn(page: string, markup: string): string[] {
  const addresses = [...markup.matchAll(LINK)].map(([, double, single]) => double ?? single ?? "");
  return addresses
    .filter((address) => address && !/^([a-z][\w+.-]*:|\/)/i.test(address))
    .map((address) => posix.join(posix.dirname(page), unescapedName(address.replaceAll("&amp;", "&"))));
}

const withWayBack = (page: string, markup: string): string =>
  markup.replace(
    "<header>",
    `$&<p class="screen"><a href="${"../".repeat(page.split("/").length)}index.html">← All reports</a></p>`,
  );

interface SiteEntry {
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
function linksOf({ paths }: SiteEntry): [string, string][] {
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

const frontPage = (entries: readonly SiteEntry[]): string => `<!doctype html>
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

/** Gives how many files the site has, and the notices of its runs. */
export async function writeSite(
  project: Project,
  dir: string,
  analyses: readonly string[],
): Promise<{ files: number; notices: Notice[] }> {
  if (/^(reports|data|stages)(\/|$)|^$/.test(portablePath(project.root, resolve(dir))))
    throw new UserError(`${dir} holds the project's own files. Name another folder, such as site.`);
  guardDestination(dir, []);

  // Without .nojekyll, GitHub Pages may leave out or convert files.
  const files: Record<string, Uint8Array | string> = { ".nojekyll": "" };
  const entries: SiteEntry[] = [];
  const notices: Notice[] = [];
  for (const name of analyses) {
    const job = await jobOf(project, name);
    const run = await upToDate(job, project.tool);
    const hashes = filesOf(job, run.records);
    const entry = {
      name,
      title: job.params.title,
      headline: headlineIn(run.records)?.split("\n")[0] ?? "",
      paths: Object.keys(hashes),
    };
    const linked = new Set(linksOf(entry).map(([path]) => path));
    for (const path of linked) {
      const sha256 = entryOf(hashes, path);
      if (!sha256) continue;
      const bytes = readInput(job, { path, sha256 });
      files[`${name}/${path}`] = path.endsWith(".html") ? withWayBack(path, String(bytes)) : bytes;
      if (path.endsWith(".html")) for (const next of linksIn(path, String(bytes))) linked.add(next);
    }
    entries.push(entry);
    notices.push(...run.notices);
  }
  files["index.html"] = frontPage(entries);

  await writing(project, (writer) => {
    const earlier = readSealed<Record<string, string[]>>(join(dir, LIST)) ?? {};
    const hashes = mapValues(files, (bytes): string[] => [hashBytes(bytes)]);
    const isNew = (path: string): boolean =>
      !entryOf(earlier, path) && hashOfFile(join(dir, path)) !== hashes[path]?.[0];
    guardDestination(dir, Object.keys(files).filter(isNew), writer.hasWritten(join(dir, LIST)));
    writer.put(join(dir, LIST), seal(hashes), [hashBytes(seal(earlier))]);
    for (const [path, ours] of Object.entries(earlier))
      if (!entryOf(hashes, path)) writer.put(join(dir, path), null, ours);
    for (const [path, bytes] of Object.entries(files)) writer.putResult(join(dir, path), bytes, entryOf(earlier, path));
  });
  return { files: Object.keys(files).length, notices };
}
