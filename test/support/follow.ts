// Redoes each step of a page's derivations with code of its own, and checks each cited line against its file.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import Papa from "papaparse";
import * as assert from "uvu/assert";

const total = (values) => values.reduce((a, b) => a + b, 0);

/** The logarithm of the normal distribution's mass between two points, by Simpson's rule. */
function mass(from, to, peak) {
  const step = (to - from) / 2000;
  const density = (at) => Math.exp((peak ** 2 - (from + at * step) ** 2) / 2);
  return (
    (total(Array.from({ length: 2001 }, (_, at) => density(at) * (at % 2000 === 0 ? 1 : at % 2 ? 4 : 2))) * step) / 3
  );
}

const FUNCTIONS = {
  ...Object.fromEntries(["exp", "sqrt", "abs", "min", "max"].map((name) => [name, Math[name]])),
  ln: Math.log,
  median: (...values) =>
    total([(values.length - 1) >> 1, values.length >> 1].map((at) => values.toSorted((a, b) => a - b)[at])) / 2,
  rank: (own, ...all) => 1 + all.filter((other) => other > own).length,
  q(share, a, b) {
    const peak = Math.min(Math.max(0, a), b);
    const [from, to] = [Math.max(a, peak - 9), Math.min(b, peak + 9)];
    let [low, high] = [from, to];
    const wanted = share * mass(from, to, peak);
    for (let step = 0; step < 34; step++)
      [low, high] = mass(from, (low + high) / 2, peak) < wanted ? [(low + high) / 2, high] : [low, (low + high) / 2];
    return low;
  },
};

function evaluate(expression) {
  const code = expression.replace(/[×÷−∞]/g, (sign) => ({ "×": "*", "÷": "/", "−": "-", "∞": "Infinity" })[sign]);
  return new Function(...Object.keys(FUNCTIONS), `return ${code}`)(...Object.values(FUNCTIONS));
}

/** The operands have eight digits. */
const agree = (a, b, label, slack = 0) =>
  assert.ok(
    Math.abs(a - b) <= 2e-6 * Math.abs(b) + 1e-7 * Math.min(1, 1e6 * Math.abs(b)) + slack,
    `${label}: ${a} is not ${b}`,
  );

function redoTable([header, ...rows], label) {
  const column = (at, some = rows.slice(0, -1)) => some.map((row) => Number(row[at]));
  if (header?.at(-1) === "= infections") {
    const deaths = Number(rows.at(-1)[2]);
    for (const [, share, own, ifr, infections] of rows.slice(0, -1)) {
      agree(deaths * share, Number(own), label);
      agree(own / ifr, Number(infections), label, 0.051);
    }
    agree(total(column(4)), Number(rows.at(-1)[4]), label, 0.5);
  } else if (header?.at(-1) === "per death")
    agree(Math.exp(total(column(3).map(Math.log)) / (rows.length - 1)), Number(rows.at(-1)[3]), label);
  for (const row of [header, ...rows].filter(Boolean)) {
    const last = row.at(-1);
    if (last.startsWith("mean "))
      agree(total(row.slice(1, -1).map(Number)) / 10, Number(last.slice(5)), label, 5e-4 * last.slice(5));
    if (last.startsWith("= ") && row.length === 3) agree(evaluate(row[1]), Number(last.slice(2)), label);
  }
}

/** Some column of these lines must add up to the value. In a file with a column for each day, it is that day's. */
function checkLines(dir, { file, what, parts }, cache) {
  const path = file.replace(/ \(SHA-256.*/, "");
  cache[path] ??= Papa.parse(readFileSync(join(dir, path), "utf8")).data;
  const [year, month, day] = /(\d{4})-(\d\d)-(\d\d)/.exec(what)?.slice(1).map(Number) ?? [];
  const ofDay = cache[path][0].indexOf(`${month}/${day}/${year % 100}`);
  for (const { lines, name, value } of parts) {
    const [, count, ranges] = /^(?:(\d+) of the )?(?:no line|lines? (.*))$/.exec(lines);
    const all = (ranges?.split(", ") ?? []).flatMap((range) => {
      const [from, to = from] = range.split("–").map(Number);
      return cache[path].slice(from - 1, to);
    });
    const rows = count ? all.filter((row) => row.includes(name ?? all[0][0])) : all;
    if (count) assert.is(rows.length, Number(count));
    const sums = cache[path][0].map((_, column) => total(rows.map((row) => Number(row[column]))));
    assert.ok(
      (ofDay < 0 ? sums : [sums[ofDay]]).some((sum) => Math.abs(sum - value) <= 1e-9 * Math.abs(value)),
      `${path}, ${lines}, holds no ${value} (${what})`,
    );
  }
}

const WORDS = "no one two three four five six seven eight nine ten".split(" ");
const UNITS = { "%": 0.01, k: 1e3, million: 1e6, billion: 1e9 };

/** Whether a value rounds to the text. */
function isPrinted(text, value) {
  if (typeof value === "string") return value === text || Date.parse(`${text} UTC`) === Date.parse(value);
  const [, digits, unit] = /^(−?-?[\d,.]+) ?(%|k\b|million|billion)?/.exec(
    text.replace(/^[a-z]+/, (word) => WORDS.indexOf(word)),
  );
  const plain = digits.replaceAll(",", "");
  const zeros = plain.includes(".")
    ? -plain.split(".")[1].length
    : plain.length - Math.max(3, plain.replace(/0+$/, "").length);
  return (
    Math.abs(value / (UNITS[unit] ?? 1) - plain) <= 0.5000001 * 10 ** (plain.includes(".") ? zeros : Math.max(0, zeros))
  );
}

/** `dir` is the project's folder. Gives how many numbers were followed. */
export function followEveryNumber(dir, analysis) {
  const page = readFileSync(join(dir, `reports/${analysis}/index.html`), "utf8");
  const { derivations } = JSON.parse(gunzipSync(Buffer.from(/id="page-data">([^<]*)/.exec(page)[1], "base64")));
  const endOf = (anchor) => {
    const [name, column] = anchor.split(".");
    const { ends } = derivations[name];
    return ends[column ?? Object.keys(ends)[0]].at(-1).result;
  };
  const cache = {};
  for (const [name, { steps, ends }] of Object.entries(derivations)) {
    for (const line of [...steps.flatMap(({ lines }) => lines), ...Object.values(ends).flat()]) {
      assert.not.match(typeof line === "string" ? line : "", "The table has another value", name);
      if (line.expression) agree(evaluate(line.expression), line.result, `${name}: ${line.name}`);
      if (line.file) checkLines(dir, line, cache);
      if (line.table) redoTable(line.table, name);
      for (const [row, link] of (line.links ?? []).entries())
        if (link && !line.table[row].at(-1).startsWith("="))
          agree(Number(line.table[row].at(-1)), endOf(link), `${name} to ${link}`);
    }
  }

  const main = /<main>([\s\S]*)<section id="explorer">/.exec(page)[1].replace(/<svg[\s\S]*?<\/svg>/g, "");
  const facts = [...main.matchAll(/<a class="fact" href="#([^"]*)">([^<]*)/g)];
  for (const [, anchor, text] of facts)
    assert.ok(isPrinted(text, endOf(anchor)), `${anchor} ends in ${endOf(anchor)}, and not in ${text}`);
  const unlinked = [...main.matchAll(/<(?:p class="prose[^>]*|td class="number"[^>]*)>(.*?)<\/(?:p|td)>/g)].map(
    ([, inner]) => inner.replace(/<(a|span|strong|code)\b.*?<\/\1>/g, ""),
  );
  assert.equal(
    unlinked.filter((text) => /\d/.test(text)),
    [],
  );
  return facts.length;
}
