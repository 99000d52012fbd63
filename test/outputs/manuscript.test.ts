// Placeholders, filled from a table with invented numbers.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { parse as parseYaml } from "yaml";
import { columnsOf } from "../../src/engine/table.ts";
import { manuscriptAsHtml } from "../../src/outputs/manuscript/html.ts";
import { filledLatex, placeholdersInLatex } from "../../src/outputs/manuscript/latex.ts";
import { filledMarkdown, markdownParser, placeholdersInMarkdown } from "../../src/outputs/manuscript/markdown.ts";
import { resolveAll } from "../../src/outputs/manuscript/resolve.ts";
import { tableFinder } from "../../src/outputs/manuscript/rows.ts";
import { scaledIfr } from "../../src/tables/model.ts";
import { estimates } from "../../src/tables/results.ts";
import { AWKWARD } from "../support/invented.ts";
import { rejects } from "../support/sandbox.ts";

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
const results = {
  findTable: tableFinder(TABLES),
  figures: [{ id: "figure-2", title: "Infections", caption: "50% & more." }],
};

const resolved = (source, find = placeholdersInMarkdown) =>
  resolveAll("m.md", source, find(source, ["summary"]), results);
const markdown = async (source) => filledMarkdown(source, await resolved(source), ["png"]);
const latex = async (source) => filledLatex(source, await resolved(source, placeholdersInLatex), ["pdf"]);
const page = async (source, warn = assert.unreachable) =>
  manuscriptAsHtml(source, await resolved(source), { analysis: "main", usedRows: [], sources: [], style: "", warn });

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
    "    {{ no.such }}",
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
  assert.is(await latex("$\\num{ {{ summary[Italy].deaths | plain }} }$"), "$\\num{ 2900 }$");
});

test("a placeholder that is indented like code is left with a warning, and one between fences without", () => {
  const warnings = [];
  const source = "(a) Item\n\n    {{ summary[Italy].deaths }}\n\n```\n{{ summary[Italy].deaths }}\n```\n";
  assert.equal(
    placeholdersInMarkdown(source, ["summary"], (warning) => warnings.push(warning)),
    [],
  );
  assert.match(warnings.join(), /^The manuscript's placeholders on line 3 are indented like code/);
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
    "{{ figure figure2 }}": /Did you mean "figure-2"/,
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
  assert.equal(blocks, [
    "Text.",
    "![Infections. 50% &amp; more.](figures/figure-2.png)",
    "| Place | Prevalence |\n| --- | ---: |\n| Italy | 2.0% (0.99% to 4.1%) |\n| Georgia, US | n/a |",
    "Table: Two",
  ]);
  assert.match(await page(source), /<p>Text.<\/p>\s*<figure>.*Figure 1\..*<\/figure>\s*<figure>.*Table 1\./s);
  assert.match(await latex(source), /includegraphics.*\{figures\/figure-2.pdf\}.*50\\% \\& more.*Italy & 2.0\\%/s);
});

test("on the page a number links to its row, also in a formula, and a bad formula is a warning", async () => {
  const html = await page(
    "{{ summary[Italy].deaths }} and $x = {{ summary[#2].deaths }}$ and [{{ summary[#2].deaths }}](a.html)",
  );
  assert.match(html, '<a class="fact" href="#row-0">2,900</a>');
  assert.match(html, /class="katex-html".*href="#row-1"/s);
  assert.match(html, '<a href="a.html">7</a>');
  assert.match(html, /id="row-1".*<mark>7<\/mark>.*--where 'place=Georgia, US'/s);
  assert.not.match(html, /url\((?!data:)|zqdemoscale/);
  const warnings = [];
  await page("$\\nosuch$", (message) => warnings.push(message));
  assert.match(warnings.join(), "\\nosuch");
});

test.run();
