import { spawnSync } from "node:child_process";
import { chmodSync, cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { demography, OWN_TABLES } from "../support/invented.ts";
import { copyOf, hasMirror, once, ROOT, realCheckout, sandbox, testWith } from "../support/sandbox.ts";

const original = once(() => {
  const box = sandbox(demography(["Italy", "Mexico", "Portugal"]));
  cpSync(join(ROOT, "test/paper"), box.dir, { recursive: true });
  box.run("init", ".", "--deaths", "deaths.csv", ...OWN_TABLES);
  box.edit("pipeline.config.ts", '"manuscript.md"', '["paper.qmd", "supplement.qmd"], formats: []');
  box.run("run");
  return box;
});

const withoutTags = (markup) =>
  markup
    .replace(/<(script|style|annotation|aside)\b[\s\S]*?<\/\1>/g, "")
    .replace(/<[^>]*>/g, "")
    .replaceAll("&nbsp;", " ");
const partsOf = (box, path) => unzipSync(readFileSync(box.path(path)));
function textOf(box, path) {
  if (path.endsWith(".pdf"))
    return spawnSync("pdftotext", ["-layout", box.path(path), "-"], { encoding: "utf8" }).stdout.replace(/\s+/g, " ");
  return withoutTags(
    path.endsWith(".docx") ? strFromU8(partsOf(box, path)["word/document.xml"]) : box.read(path),
  ).replace(/\s+/g, " ");
}
const RAW = /@\w|\{#|\{\{|:::|\?(fig|tbl|eq|sec)-|zqdemoscale/;
const withQuarto = spawnSync("pdftotext", ["-v"]).status === 0 ? testWith("quarto") : test.skip;

withQuarto("the example and its supplement become PDF, Word and HTML, and follow a death count", () => {
  const box = copyOf(original());
  box.run("render");
  for (const path of [
    "rendered/main/paper.pdf",
    "rendered/main/paper.docx",
    "rendered/main/paper.html",
    "reports/main/paper.html",
  ]) {
    const [paper, supplement] = [textOf(box, path), textOf(box, path.replace("paper", "supplement"))];
    for (const words of [
      "1,750 deaths",
      "Ewald et al. (2020)",
      "18 days",
      "1.5 times",
      "2nd of 3",
      "Equation 1",
      "(Figure 2, Table 1)",
      "Epidemi",
    ])
      assert.match(paper, words, `${path} lacks ${words}`);
    assert.match(supplement, /Table 1 gives the rates for Portugal, which recorded 250 deaths/, path);
    assert.not.match(paper + supplement, RAW, path);
  }
  const images = Object.keys(partsOf(box, "rendered/main/paper.docx")).filter((name) => name.includes("media/"));
  assert.equal(
    images.map((name) => name.slice(-4)),
    [".png", ".png"],
  );
  box.run("status", "--check");

  box.edit("data/deaths.csv", "05-01,900", "05-01,1500");
  assert.match(box.run("render", "--to", "pdf").stderr, /paper\.docx.*older numbers/);
  assert.match(textOf(box, "rendered/main/paper.pdf"), "Italy had 2.5 times");
});

withQuarto("a long table continues on the next page, and Quarto's error names the author's line", () => {
  const box = copyOf(original());
  box.write("supplement.qmd", "{{ table matched_ages place=Italy columns=age,place }}\n");
  box.run("render", "--to", "pdf");
  assert.match(textOf(box, "rendered/main/supplement.pdf"), / 60 Italy 61 Italy /);
  box.write("_methods.qmd", `${box.read("_methods.qmd")}\n\`\`\`{=typst}\n#nosuch()\n\`\`\`\n`);
  box.fails(1, ["render", "--to", "pdf"], /_methods\.qmd, line 10: .*nosuch/);
  box.edit("paper.qmd", "number-sections: true", "number-sections: maybe");
  box.fails(1, ["render", "--to", "html"], /paper\.qmd, line 8: /);
  box.edit("paper.qmd", "@fig-design", "@fig-desing");
  box.edit("paper.qmd", "number-sections: maybe", "number-sections: true");
  assert.match(box.run("run").stderr, /paper\.qmd, line 13: .*Did you mean "fig-design"/);
  box.fails(1, ["render", "--to", "docx"], /paper\.qmd, line 13: .*@fig-desing/);
  box.edit("paper.qmd", "@fig-desing", "@nobody");
  box.fails(1, ["render", "--to", "html"], /paper\.qmd, line 13: .*nobody/);
});

/** The example project, with one document in its place. */
function withDocument(path, text, files = {}) {
  const box = copyOf(original());
  box.edit("pipeline.config.ts", '["paper.qmd", "supplement.qmd"]', `"${path}"`);
  for (const [name, contents] of Object.entries({ [path]: text, ...files })) box.write(name, contents);
  return box;
}

const NUMBERED = "crossref:\n  custom: [{ kind: float, key: sfig, latex-env: sfig, reference-prefix: Plate }]\n";

withQuarto("Quarto gets the author's project, and leaves nothing in it", () => {
  const box = withDocument(
    "text/a.qmd",
    "---\ntitle: T\n---\n\n{{< var study >}} by @example-report, see @sfig-a. [x]{.notes}\n\n{{< include /parts/_b.qmd >}}\n\n{{ figure figure-2 id=sfig-a }}\n",
    {
      "_quarto.yml": `project: { output-dir: docs }\nauthor: Ann Author\nbibliography: own.bib\nfilters: [parts/notes.lua]\nformat: journal-html\n${NUMBERED}`,
      "_variables.yml": "study: A survey\n",
      "_extensions/journal/_extension.yml": "title: J\ncontributes:\n  formats:\n    html: { toc: true }\n",
      "_extensions/.DS_Store": "x",
      "parts/_b.qmd": "Italy had {{ summary[Italy].deaths }} deaths.\n",
      // Like a code chunk, it opens a file that the manuscript does not name.
      "parts/notes.lua":
        'function Span(s) if s.classes[1] == "notes" then return io.open("../data/notes.txt"):read("a") end end',
      "data/notes.txt": "From the notes",
      "docs/text/a.html": "The author's own",
    },
  );
  const { stderr } = box.run("render", "--to", "html,docx");
  assert.not.match(stderr, "a.qmd", stderr);
  for (const path of ["rendered/main/a.html", "rendered/main/a.docx"])
    for (const words of ["Ann Author", "A survey by", /see Plate.1/, "From the notes", "Italy had 900 deaths"])
      assert.match(textOf(box, path), words, `${path} lacks ${words}`);
  assert.not.match(box.read("rendered/main/a.html"), /<(img|script)[^>]* src="(?!data:)/);
  assert.equal([box.read("docs/text/a.html"), readdirSync(box.path("text"))], ["The author's own", ["a.qmd"]]);
  assert.match(box.read("parts/_b.qmd"), "{{");
  box.run("archive", "all.zip");
  const archived = partsOf(box, "all.zip");
  assert.ok(archived["_variables.yml"] && archived["parts/notes.lua"] && !archived["_extensions/.DS_Store"]);
});

const RAW_LATEX = (format) =>
  `---\ntitle: T\n${format}\n---\n\nIt was \\textbf{not} H<sub>2</sub>O. <!-- A comment. -->\n\n\\emph{ {{ summary[Italy].deaths }} }\n\n{{ figure figure-2 }}\n\n{{ table summary }}\n\n{{ table table-s3 }}\n`;

function assertTidy(box, path) {
  const words = [
    ...spawnSync("pdftotext", ["-bbox", box.path(path), "-"], { encoding: "utf8" }).stdout.matchAll(
      /<page |xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax=".*?">(.*?)</g,
    ),
  ].map(([, x, y, end, text]) => ({ x: +x, y: +y, end: +end, text }));
  for (const [at, word] of words.entries()) {
    const next = words[at + 1];
    assert.not.ok(word.end > 560, `${word.text} is in the margin`);
    assert.not.ok(next?.y === word.y && word.x < next.x && next.x < word.end - 0.5, `${word.text} is overprinted`);
  }
  assert.match(textOf(box, path), /Italy 0\.0000\d+( 0\.\d+){4} /);
  assert.not.match(spawnSync("pdfimages", ["-list", box.path(path)], { encoding: "utf8" }).stdout, /^ +\d/m);
}

withQuarto("what a format leaves out is named with its line, and wide tables fit", () => {
  const box = withDocument("a.qmd", RAW_LATEX("geometry: a5paper"));
  const { stderr } = box.run("render");
  for (const format of ["Typst", "Word", "HTML"])
    for (const [line, markup] of [
      [6, "textbf"],
      [8, "emph"],
    ])
      assert.match(stderr, `a.qmd, line ${line}: ${format} cannot show raw LaTeX, and leaves out \\${markup}{`);
  assert.match(stderr, "line 6: Word cannot show raw HTML, and leaves out <sub>");
  assert.match(stderr, "These options were ignored: geometry.");
  assert.not.match(stderr, /comment|HTML cannot show raw HTML/);
  assertTidy(box, "rendered/main/a.pdf");
});

const withLatex = spawnSync("kpsewhich", ["elsarticle.cls", "pzdr.tfm"]).status === 0 ? withQuarto : test.skip;

withLatex("format: pdf is LaTeX with its options, as in Elsevier's class", () => {
  const box = withDocument(
    "a.qmd",
    `${RAW_LATEX("bibliography: references.bib\nformat: { journal-pdf: { keep-tex: true } }")}\nAs @bohk-ewald-2020 found in Москва.\n`,
    {
      "_extensions/journal/_extension.yml":
        "title: J\ncontributes:\n  formats:\n    pdf: { documentclass: elsarticle, classoption: [authoryear], cite-method: natbib, biblio-style: elsarticle-harv }\n",
    },
  );
  const { stderr } = box.run("render", "--to", "pdf");
  assert.not.match(stderr, /Typst|raw LaTeX/);
  assert.match(stderr, /a\.qmd, line 17: LaTeX's font lacks М/);
  for (const words of ["It was not", "900", "Bohk-Ewald et al. (2020)", "Preprint submitted to Elsevier"])
    assert.match(textOf(box, "rendered/main/a.pdf"), words);
  assert.match(box.read("rendered/main/a.tex"), "{elsarticle}");
  assertTidy(box, "rendered/main/a.pdf");

  box.edit("a.qmd", "@bohk-ewald-2020", "@nobody");
  box.fails(1, ["render", "--to", "pdf"], /a\.qmd, line 17: Citation .nobody. is undefined/);
  box.edit("a.qmd", "@nobody", "we");
  box.edit("a.qmd", "keep-tex: true", "documentclass: nosuchclass");
  assert.match(box.run("render", "--to", "pdf").stderr, /Typst made the PDF.*nosuchclass.*ignored: documentclass/);
});

(hasMirror ? withQuarto : test.skip)("the paper's article and supplement render, and follow the counts", () => {
  const box = realCheckout();
  const rendered = () => {
    assert.not.match(box.run("render", "paper", "--to", "pdf").stderr, ".qmd");
    return ["article", "supplement"].map((name) => textOf(box, `rendered/paper/${name}.pdf`));
  };
  const [article, supplement] = rendered();
  assert.match(article, "4.4 times as many infections as confirmed cases (1.9 to 11)");
  assert.equal(article.match(/Figure \d:/g), ["Figure 1:", "Figure 2:", "Figure 3:"]);
  assert.is(supplement.match(/(?<=(Figure|Table) )S\d(?=:)/g).join(""), "S1S2S3S1S2S3S4S5S6S7S8");
  box.edit("pipeline.config.ts", 'deaths: "jhu-deaths-may"', 'deaths: "jhu-deaths-july"');
  assert.match(box.run("render", "paper", "--to", "pdf").stderr, /placeholders of manuscript.article.qmd could not be/);
  assert.match(textOf(box, "rendered/paper/article.pdf"), /n\/a times as many.* point to 16\.7 million/);
  box.edit("pipeline.config.ts", 'confirmed: "jhu-confirmed-may"', 'confirmed: "jhu-confirmed-july"');
  assert.match(rendered()[0], "3.3 times as many infections as confirmed cases (1.5 to 8.2)");
});

test("on Windows, a batch file is started through the command processor", () => {
  const box = sandbox({ "cmd.exe": '#!/bin/sh\necho "$@"\n', "quarto.cmd": "" });
  chmodSync(box.path("cmd.exe"), 0o755);
  const script = `const { createRequire } = await import("node:module");
    const platform = process.platform;
    Object.defineProperty(process, "platform", { value: "win32", configurable: true });
    createRequire(${JSON.stringify(join(ROOT, "x"))})("cross-spawn");
    Object.defineProperty(process, "platform", { value: platform });
    const { runProgram } = await import(${JSON.stringify(join(ROOT, "src/manuscript/quarto/run.ts"))});
    console.log((await runProgram(${JSON.stringify(box.path("quarto.cmd"))}, ["render", "a & b.qmd"])).log);`;
  const { stdout } = spawnSync(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script], {
    cwd: ROOT,
    env: { ...process.env, comspec: box.path("cmd.exe") },
    encoding: "utf8",
  });
  assert.match(stdout, /^\/d .*\/c ".*quarto\.cmd\W+render\W+"a\W+b\.qmd\^?""/, stdout);
});

test("without Quarto, render says how to install it", () => {
  const box = copyOf(original());
  box.env.PATH = box.dir;
  box.fails(1, ["render"], /needs the program Quarto.*quarto\.org/);
  box.fails(2, ["render", "--to", "odt"], /pdf, docx, html/);
});

test("images, bibliographies and included files are tracked and archived", () => {
  const box = copyOf(original());
  const inputs = ["images/design.svg", "own.bib", "_methods.qmd", "supplement.qmd"];
  for (const path of inputs) {
    box.write(path, `${box.read(path)}\n`);
    assert.match(box.try("status", "--check").stdout, new RegExp(`${path}[^]*out of date`));
    assert.equal(box.ran(), ["10b-manuscript"]);
  }
  box.run("archive", "all.zip");
  for (const path of inputs) assert.ok(partsOf(box, "all.zip")[path], path);
});

test("a figure has no title, fits the page with text of 7 pt, and continues if it is long", () => {
  const box = copyOf(original());
  const lags = Array.from({ length: 25 }, (_, lag) => lag);
  box.edit(
    "pipeline.config.ts",
    "formats: []",
    `formats: [], scenarios: { ${"long_".repeat(20)}: { lag: [${lags}] } }`,
  );
  box.write(
    "supplement.qmd",
    ["scenarios", "1", "3", "s1", "incidence"].map((id) => `{{ figure figure-${id} }}\n`).join(""),
  );
  assert.not.match(box.run("run").stderr, / pt /);
  const images = [
    ...box.read("reports/main/supplement.qmd").matchAll(/\((manuscript-figures\/.*)\.png\)\{.*width=(\d+)mm/g),
  ];
  assert.ok(images.length > 6);
  for (const [, path, millimetres] of images) {
    const svg = box.read(`reports/main/${path}.svg`);
    const [width, height] = /viewBox="0 0 (\S+) (\S+)"/.exec(svg).slice(1).map(Number);
    const sizes = [...svg.matchAll(/font-size="([\d.]+)px"[^>]*>[^<]/g)].map(([, size]) => Number(size));
    assert.ok(millimetres <= 148 && (height / width) * millimetres <= 200, path);
    assert.ok((Math.min(...sizes) * millimetres * 72) / width / 25.4 >= 7 && Math.max(...sizes) < 16, path);
  }
});

test.run();
