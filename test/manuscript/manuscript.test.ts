// Placeholders, filled from a table with invented numbers.

import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { columnsOf } from "../../src/engine/table.ts";
import { draftPage } from "../../src/manuscript/draft/page.ts";
import { blocksRender } from "../../src/manuscript/faults.ts";
import { fillDocument } from "../../src/manuscript/fill.ts";
import { markdownParser } from "../../src/manuscript/markdown/pandoc-syntax.ts";
import { optionsOf } from "../../src/manuscript/options.ts";
import { referencesIn } from "../../src/manuscript/references.ts";
import { numberedNames } from "../../src/manuscript/resolve.ts";
import { tableFinder } from "../../src/manuscript/rows.ts";
import { scaledIfr } from "../../src/tables/model.ts";
import { estimates } from "../../src/tables/results.ts";
import { AWKWARD } from "../support/invented.ts";
import { rejects, testWith } from "../support/sandbox.ts";

const row = (place, more = {}) => ({
  place,
  date: "2020-05-13",
  deaths: 2900,
  infections: 1234567.8,
  infections_lower: 600000,
  infections_upper: 2500000,
  prevalence: 0.02046,
  prevalence_lower: 0.0099,
  prevalence_upper: 0.041,
  ...more,
});
const NAMES = [...AWKWARD, '*a* @b ^c^ $d$ "e": #f'];
const TABLES = [
  [
    { ...estimates, name: "summary", key: ["place"] },
    [row("Italy"), row("Georgia, US", { deaths: 7, prevalence: null }), ...NAMES.map((name) => row(name))],
  ],
  [scaledIfr, [{ place: "Georgia, US", iso3: null, age: 80, ifr: 0.078, ifr_lower: 0.04, ifr_upper: 0.13 }]],
].map(([spec, rows]) => ({ name: spec.name, load: async () => ({ spec, columns: columnsOf(spec, rows) }) }));
const FIGURE = { millimetres: 148, paths: { png: "f.png", svg: "f.svg", pdf: "f.pdf" } };
const BIBLIOGRAPHY = `@article{one, author = {van Ames, Ann and M{\\"u}ller, Bo}, title = {First}, journal = {J}, year = 2020}
@book{two, author = {{An office}}, title = {Second}, abstract = {It costs $5}, year = 2021}`;

/** Fills the first of `files`. */
async function fill(files, warn = assert.unreachable, findTable = tableFinder(TABLES)) {
  const saved = {};
  const document = await fillDocument(Object.keys(files)[0], {
    results: {
      findTable,
      params: { lag: 18, populationYear: 2019, date: null, delay: { mean: 22.9 } },
      figure: async (id, caption = "Infections. 50% & more.") => ({ id, caption, pages: [FIGURE] }),
      labelFor: numberedNames(),
      paperTable: () => undefined,
      ownKinds: [],
    },
    tables: ["summary"],
    folder: {
      dir: "reports/main",
      inputs: new Set(Object.keys(files)),
      copies: new Map(),
      documents: new Map(),
      isTaken: (path) => path === "figures/figure-2.png",
    },
    read: (path) => Buffer.from(files[path]),
    save: (path, contents) => Object.assign(saved, { [path]: String(contents) }),
    warn,
  });
  return { ...document, saved };
}
/** Ends each derivation in its value. The real ones are tested in a browser. */
const DERIVER = {
  anchorOfTerm: (_, __, value) => `how-${String(value).replace(/\W/g, "")}`,
  named: (name) => ({ title: "", steps: [], ends: { value: [{ name, result: 0 }] }, result: [], flags: [] }),
};
const markdown = async (source, warn) => (await fill({ "m.md": source }, warn)).text;
const latex = async (source) => (await fill({ "m.tex": source })).text;
const page = async (source, warn = assert.unreachable) =>
  draftPage(await fill({ "m.md": source, "b.bib": "", "i.png": "" }, warn), {
    analysis: "main",
    deriver: DERIVER,
    style: "",
    options: optionsOf("m.md", source.replace(/\{\{.*?\}\}/g, "x"), () => undefined),
    bibliography: () => BIBLIOGRAPHY,
    warn,
  });
const textOf = (html) =>
  /<main>(.*)<\/main>/s
    .exec(html)[1]
    .replace(/<annotation.*?<\/annotation>|<[^>]*>/gs, "")
    .replace(/\s+/g, " ");

test("each format, and each way of naming a row", async () => {
  const cases = {
    "summary[Italy].deaths": "2,900",
    "summary[ita].infections": "1,234,568",
    "summary[Italy].prevalence": "0.0205",
    "summary[Italy].prevalence | percent": "2.0%",
    "summary[Italy].prevalence | percent 3": "2.05%",
    "summary[Italy].infections | millions": "1.23 million",
    "summary[Italy].infections | significant 2": "1,200,000",
    "summary[Italy].infections | decimals 1": "1,234,567.8",
    "summary[Italy].infections | plain": "1234567.8",
    "summary[Italy].date | date": "13 May 2020",
    "summary[Italy].infections | interval": "1,234,568 (600,000 to 2,500,000)",
    "summary[Italy].prevalence | interval | percent": "2.0% (0.99% to 4.1%)",
    "summary[Georgia, US].deaths": "7",
    "summary[#2].place": "Georgia, US",
    "scaled_ifr[Georgia, US, 80].ifr | percent": "7.8%",
    'summary["[a|b](c)"].deaths | count': "2,900",
    "scaled_ifr.age": "80",
    "summary[Italy].deaths / summary[#2].deaths | decimals 1": "414.3",
    "summary[Italy].deaths-summary[#2].deaths - 3": "2,890",
    "2 + 3 * -(summary[#2].deaths - 1) / 4": "-2.50",
    "1e5 * summary[Italy].prevalence | count": "2,046",
    "sum(summary.deaths)": "31,907",
    "mean(summary.deaths) | decimals 2": "2,658.92",
    "max(summary.deaths) / min(summary.deaths) | count": "414",
    "max(summary.date) | date": "13 May 2020",
    "count(summary)": "12",
    "rank(summary[Georgia, US].deaths) | ordinal": "12th",
    "rank(summary[x].deaths) | ordinal": "1st",
    "params.lag + 4 | ordinal": "22nd",
    "params.populationYear": "2019",
    "params.delay.mean": "22.9",
    "summary[Italy].deaths\n| count": "2,900",
  };
  for (const [body, text] of Object.entries(cases)) assert.is(await markdown(`It is {{ ${body} }}.`), `It is ${text}.`);
});

test("all else is untouched: code, comments, mathematics, shortcodes and line ends", async () => {
  const lines = [
    "\ufeff# A `{{ no[x].y }}` and ``{{ a`b }}``",
    "",
    "```",
    "{{ summary[Italy].deaths }}",
    "```",
    "",
    "    {{ such code }}",
    "",
    "- item",
    "  ~~~",
    "  {{ figure none }}",
    "  ~~~",
    "",
    "<!-- {{ no[x].y }} -->",
    "",
    "$\\frac{{a}}{{b+c}}$ {{< pagebreak >}}  ",
    "",
  ];
  const source = lines.join("\r\n");
  assert.is(await markdown(`${source}{{summary[Italy].deaths}}`), `${source}2,900`);

  const tex =
    "\\verb|{{ no[x].y }}| {{\\bf a}} \\frac{{a[i]}}{b} % {{ no[x].y }}\n\\begin{verbatim}\n{{ no[x].y }}\n\\end{verbatim}\n5\\% ";
  assert.is(await latex(`${tex}\\textbf{{{ summary[Italy].prevalence | percent }}}`), `${tex}\\textbf{2.0\\%}`);
});

test("in LaTeX, an address starts no comment, and a value in mathematics stays as it reads", async () => {
  const cases = [
    ["\\url{https://example.org/a%20b} VALUE", "2,900"],
    ["$D=VALUE$", "\\mbox{2,900}"],
    ["\\[ D = VALUE \\]", "\\mbox{2,900}"],
    ["\\begin{align*}\nD &= VALUE\n\\end{align*}", "\\mbox{2,900}"],
    ["$a$ VALUE $b$", "2,900"],
    ["\\$5 % $\n\\\\[2pt] VALUE \\$6 \\[a\\] $b$", "2,900"],
  ];
  for (const [text, value] of cases)
    assert.is(await latex(text.replace("VALUE", "{{ summary[Italy].deaths }}")), text.replace("VALUE", value));
  assert.is(
    await latex("$\\frac{{ params.lag }}{{ summary[#2].deaths }}$ \\emph {{ params.lag }}"),
    "$\\frac{18}{7}$ \\emph {18}",
  );
  assert.is(await latex("$\\num{ {{ summary[Italy].deaths | plain }} }$"), "$\\num{ 2900 }$");
});

test("prose after any formula is prose, and a value within one is mathematics", async () => {
  const formulas = [
    "$$\nI = D\n$$ {#eq-a}",
    "$$I = D$$,",
    "So $$a\n+ b$$ holds.",
    "$$\na\n=\n- b\n$$",
    "It costs $5, or\n$6.",
    "(a) Item\n\n    More.",
  ];
  for (const formula of formulas)
    for (const gap of ["\n\n", " "])
      assert.is(await markdown(`${formula}${gap}{{ params.lag }} $x$`), `${formula}${gap}18 $x$`);
  assert.is(await markdown("$$\na\n- {{ summary[#1].deaths }}\n$$ {#eq-a}"), "$$\na\n- \\text{2,900}\n$$ {#eq-a}");
  assert.is(await markdown("$\\frac{{ params.lag }}{{ params.lag }}$"), "$\\frac{\\text{18}}{\\text{18}}$");
});

test("a placeholder that lacks a brace is an error with its line, and a group of LaTeX is not", async () => {
  for (const broken of [
    "{ summary[Italy].deaths }}",
    "{summary[Italy].deaths}",
    "{ params.lag }",
    "{ figure figure-2 }",
  ])
    for (const name of ["m.md", "m.tex"])
      await rejects(fill({ [name]: `One.\n\n${broken}\n` }), /line 3, .*lacks a brace/);
  for (const text of ["\\input{summary.tex}", "\\emph{\\texttt{summary.csv}}", "{ table of contents }", "[a]{.b c=d}"])
    assert.is((await fill({ "m.tex": text })).text, text);
});

testWith("pandoc")("Pandoc reads each value as text, whatever stands around it", async () => {
  const names = [
    "600",
    "1.10",
    "iv",
    "(a)",
    "Table",
    "No",
    "- x",
    "a -- b...",
    "=1+1",
    "% c",
    ": d",
    "# e #",
    '"f"!',
    "1,200",
    "---",
  ];
  const frames = [
    "X. y",
    "- y\n  X. z",
    "> X) y",
    "(X) y",
    "X: y",
    "[y]X",
    "X[y](#z)",
    "y\nX",
    "@X",
    "<X y>",
    "# X",
    "$y$X",
  ];
  const matters = ["title: X", 'title: "X y"', "title: [X]", "title: |\n  X. y"];
  const findTable = async () => ({
    spec: { ...estimates, key: ["place"] },
    columns: columnsOf(
      estimates,
      names.map((name) => row(name)),
    ),
  });
  const read = (text) => {
    const { meta, blocks } = JSON.parse(spawnSync("pandoc", ["-t", "json"], { input: text }).stdout);
    return JSON.stringify([meta, blocks].flat());
  };
  // All the words, and every element that is not plain text.
  const shape = (json) =>
    json
      .match(/(?<="t":")(?!Str|Space|SoftBreak|Span)\w+|(?<="t":"Str","c":")(?:\\.|[^"])*/g)
      .join("")
      .replaceAll("\u00a0", "");
  for (const frame of [...frames, ...matters]) {
    const wrap = (parts) =>
      matters.includes(frame)
        ? `---\n${parts.map((one, at) => one.replace("title", `t${String(at).padStart(2, "0")}`)).join("\n")}\n---\n`
        : parts.join("\n\n***\n\n");
    const source = wrap(names.map((_, at) => frame.replace("X", `{{ summary[#${at + 1}].place }}`)));
    const { text } = await fill(
      { "m.md": source },
      ({ message }) => assert.unreachable(`${frame}: ${message}`),
      findTable,
    );
    const plain = shape(read(wrap(names.map((_, at) => frame.replace("X", `<span></span>word${at}word`)))));
    const expected = plain.replace(/word(\d+)word/g, (_, at) =>
      JSON.stringify(names[at].replaceAll(" ", "")).slice(1, -1),
    );
    assert.is(shape(read(text)), expected, frame);
  }
});

test("a placeholder that would not be filled or printed stops render, and an unknown key or file is named with its line", async () => {
  const cases = {
    "    {{ params.lag }}": /indented like code/,

    "[^unused]: {{ params.lag }}": /would not be printed/,
    "> ```{=typst} \r> {{ params.lag }}": /raw block/,
    "![A](no.png)": /no file no.png/,
    "See @fig-none.": /label fig-none/,
    "See [@nobody].": /key nobody/,
  };
  for (const [text, pattern] of Object.entries(cases)) {
    const warnings = [];
    await page(`One.\n\n${text}\n`, (warning) => warnings.push(warning));
    const [{ file, line, message }] = warnings;
    assert.equal([file, line, blocksRender(warnings[0])], ["m.md", 3, text.includes("{{")]);
    assert.match(message, pattern);
  }
});

test("included files are filled, and each named file is copied to where the filled copy looks for it", async () => {
  const { text, saved } = await fill({
    "paper/m.qmd":
      '---\ncsl: "my style.csl"\n---\n{{< include parts/_a.qmd >}}\n<!-- ![](gone.png) -->\n![a](../shared/i.png "T") ![b](figures/figure-2.png)',
    "paper/parts/_a.qmd": "{{ params.lag }} ![c](img/c%201.png)",
    "paper/my style.csl": "style",
    "shared/i.png": "i",
    "paper/img/c 1.png": "c",
    "paper/figures/figure-2.png": "the author's own",
  });
  assert.match(text, '![a](assets/shared/i.png "T") ![b](assets/paper/figures/figure-2.png)');
  assert.equal(saved, {
    "my style.csl": "style",
    "img/c 1.png": "c",
    "parts/_a.qmd": "18 ![c](img/c%201.png)",
    "assets/shared/i.png": "i",
    "assets/paper/figures/figure-2.png": "the author's own",
  });
  assert.is(
    (await fill({ "m.md": "![](../../photo.png)", "photo.png": "" })).text,
    "![](photo.png)",
    "named from the report's folder",
  );
  assert.equal((await fill({ "m.tex": "\\input{a}", "a.tex": "{{ params.lag }}" })).saved, { "a.tex": "18" });
  await rejects(
    fill({ "m.md": "{{< include a.md >}}", "a.md": "\n{{< include a.md >}}" }),
    /a\.md, line 2.*within itself/,
  );
  await rejects(fill({ "m.md": "{{< include a.md >}}", "a.md": "\n{{ no.such }}" }), /^a\.md, line 2/);
  assert.equal(
    referencesIn("\\bibliography{a, b} % \\input{c}", true).map(({ name }) => name),
    ["a", "b"],
  );
});

test("the draft numbers what has a label, and cites by author and year", async () => {
  const html = await page(`---
bibliography: b.bib
number-sections: true
---
# Start {#sec-a}

@one says so [see @two, p. 3; -@one], to a@b.org. [Small]{.smallcaps} @fig-b, [@tbl-c; @eq-d], @sec-e.

![First](i.png){#fig-a}

::: {#fig-b}
![](i.png)

Second
:::

| A |
|---|
| 1 |

: Mine {#tbl-c}

$$x$$ {#eq-d}

## Part {#sec-e}

# References {.unnumbered}
`);
  assert.is(
    textOf(html).trim(),
    "1 Start van Ames and Müller (2020) says so (see An office 2021, p. 3; 2020), to a@b.org. Small Figure 2, Table 1, Equation 1, Section 1.1. Figure 1. First Figure 2. Second A 1 Table 1. Mine xx(1) 1.1 Part References An office. 2021. Second. Ann van Ames and Bo Müller. 2020. First. J.",
  );
});

test("a name stays text in Markdown, its front matter, its page and LaTeX", async () => {
  const shown = (html) =>
    html
      .replace(/<[^>]*>/g, "")
      .replace(/&(lt|gt|quot|amp);/g, (_, name) => ({ lt: "<", gt: ">", quot: '"', amp: "&" })[name])
      .trim();
  for (const [index, name] of NAMES.entries()) {
    const placeholder = `{{ summary[#${index + 3}].place }}`;
    assert.is(shown(markdownParser().render(await markdown(`In ${placeholder}`))), `In ${name}`);
    assert.is(shown(/<main>(.*)<\/main>/s.exec(await page(`In ${placeholder}`))[1]), `In ${name}`);
    const [, yaml] = (await markdown(`---\ntitle: "In ${placeholder}"\n---\n`)).split("---");
    assert.is(shown(markdownParser().render(parseYaml(yaml).title)), `In ${name}`);
  }
  assert.is(await latex('{{ summary["a_b & 5%"].place }} {{ summary[#1].deaths }}'), "a\\_b \\& 5\\% 2,900");
  assert.is(await markdown("$p = {{ summary[Italy].prevalence | percent }}$"), "$p = \\text{2.0\\%}$");
});

test("a fault gives its line and the nearest right name, and all faults come at once", async () => {
  const cases = {
    "{{ sumary[Italy].deaths }}": /no table "sumary". Did you mean "summary"/,
    "{{ summary[Itly].deaths }}": /place "Itly". Did you mean "Italy"/,
    "{{ summary[Italy].deths }}": /no column "deths". Did you mean "deaths"/,
    "{{ summary[Georgia, US].prevalence }}": /prevalence is missing/,
    "{{ summary[Italy].deaths | interval }}": /no column "deaths_lower"/,
    "{{ summary[Italy].deaths | percnt }}": /Did you mean "percent"/,
    "{{ summary[Italy].place | percent }}": /is for numbers/,
    "{{ scaled_ifr[Italy].ifr }}": /goes by its place and age/,
    "{{ summary[#99].deaths }}": /no row 99/,
    "{{ summary[Italy] }}": /a placeholder is/,
    "{{ summary[Italy].deaths }": /not closed/,
    "{{ 1 / (summary[#2].deaths - 7) }}": /divides by zero/,
    "{{ mean(summary.prevalence) }}": /prevalence is missing in summary\[Georgia, US\]/,
    "{{ summary[#1].place * 2 }}": /not a number/,
    "{{ (summary[#1].deaths + 2 }}": /"\)" is expected at the end/,
    "{{ summ(summary.deaths) }}": /Did you mean "sum"/,
    "{{ sum(summary.infections) | interval }}": /bounds of a computed number/,
    "{{ params.date }}": /no single value/,
    "{{ params.constructor }}": /no parameter/,
    "{{ table summary sort=-daeths }}": /Did you mean "deaths"/,
    "See {{ figure figure-2 }}": /line of its own/,
    "{{ table summary plac=Italy }}": /Did you mean "place"/,
  };
  for (const [text, pattern] of Object.entries(cases))
    await rejects(markdown(`One.\n\n${text}\n`), /^m\.md, line 3, in \{\{/, pattern);
  await rejects(markdown("{{ a.b }}\n{{ c.d }}"), /line 1.*\n.*line 2/);
});

test("figures and tables stand apart, also on neighbouring lines", async () => {
  const source =
    'Text.\n{{ figure figure-2 }}\n{{ table summary place=Italy place=Georgia, US columns=place,prevalence,prevalence_lower,prevalence_upper caption="Two" }}\n';
  const blocks = (await markdown(source)).trim().split(/\n{2,}/);
  assert.equal(blocks.slice(0, 2), ["Text.", "![Infections. 50% &amp; more.](f.png){#fig-figure-2 width=148mm}"]);
  assert.match(
    blocks[2],
    /^::: \{#tbl-summary\}\n\| Place \| Prevalence \|\n\| :-+ \| -+: \|\n\| Italy \| 2.0% \(0.99% to 4.1%\) \|\n\| Georgia, US \| n\/a \|$/,
  );
  assert.is(blocks[3], "Table: Two\n:::");
  assert.match(textOf(await page(source)), /Text\. Figure 1\. Infections.*Table 1\. Two/);
  assert.match(
    await latex(source),
    /includegraphics.*\{f.pdf\}.*50\\% \\& more.*label\{tbl-summary\}.*Italy & 2.0\\%/s,
  );
  const sorted = await markdown(
    '{{ table summary id=few columns=place:"A, b",deaths:Dead people sort=deaths,-place limit=2 }}',
  );
  assert.match(sorted, /#tbl-few\}\n\| A, b \| Dead people \|\n.*\n\| Georgia, US \| 7 \|\n\| \S*x \| 2,900 \|\n\n/);
});

test("on the page a number links to its derivation, also in a formula, and a bad formula is a warning", async () => {
  const html = await page(
    "{{ summary[Italy].deaths }} and $x = {{ summary[#2].deaths }}$ and [{{ summary[#2].deaths }}](https://example.org/)",
  );
  assert.match(html, '<a class="fact" href="#how-2900">2,900</a>');
  assert.match(html, /class="katex-html".*href="#how-7"/s);
  assert.match(html, '<a href="https://example.org/">7</a>');
  assert.match(html, /<aside class="row" id="how-2900".*<aside class="row" id="how-7"/s);
  assert.not.match(html, /url\((?!data:)|zqdemoscale/);

  const warnings = [];
  await page("$\\nosuch$", ({ message }) => warnings.push(message));
  assert.match(warnings.join(), "\\nosuch");
});

test.run();
