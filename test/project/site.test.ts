// A site is public. It gets the pages and what they link to, and nothing that the authors wrote for each other.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { projectFiles } from "../support/invented.ts";
import { sandbox } from "../support/sandbox.ts";

const PAPER = `---
title: T # PRIVATE
bibliography: References.bib
---

As @a said <!-- PRIVATE, in a line

and beyond it --> and \`<!-- code -->\` shows, see [the data](notes/my%20data.csv#top), [more](more.qmd) and [none](lost.csv).

{{< include _part.qmd >}}

![A](A.svg) ![a](a.svg)
`;

test("comments, bibliographies and sources stay private, and every link leads to a file", () => {
  const box = sandbox({
    ...projectFiles(["Peru"], 'manuscript: ["paper.qmd", "more.qmd", "letter.tex"]'),
    "paper.qmd": PAPER,
    "_part.qmd": "<!--\nPRIVATE\n-->\nA part.\n",
    "more.qmd": "More. <!-- PRIVATE -->\n",
    "letter.tex": "Dear editor % PRIVATE\n",
    "References.bib": "@article{a, author={A, B}, title={T}, year={2020}, annote={PRIVATE}}\n",
    "notes/my data.csv": "a,b\n",
    "A.svg": "<svg>upper</svg>",
    "a.svg": "<svg>lower</svg>",
  });
  assert.match(box.run("site", "site").stderr, "paper.qmd, line 8: the link to lost.csv leads to no file");
  const paths = Object.keys(box.snapshot("site"));
  assert.equal(
    paths.filter((path) => box.read(`site/${path}`).includes("PRIVATE")),
    [],
  );
  const page = box.read("site/main/paper.html");
  assert.match(page, "&lt;!-- code --&gt;");
  const linked = [...page.matchAll(/(?:href|src)="([^"#:]+)[#"]/g)].map(([, path]) => decodeURI(path));
  assert.is(linked.shift(), "../index.html");
  assert.equal(linked, ["notes/my data.csv", "more.html", "lost.csv", "A.svg", "assets/a.svg", "index.html"]);
  assert.equal(
    linked.filter((path) => !paths.includes(`main/${path}`)),
    ["lost.csv"],
  );
  for (const path of ["figures/figure-2.svg", "references.bib", "summary.csv"])
    assert.ok(paths.includes(`main/${path}`), path);

  const inReport = Object.keys(box.snapshot("reports/main")).map((path) => path.toLowerCase());
  assert.is(new Set(inReport).size, inReport.length);
});

test.run();
