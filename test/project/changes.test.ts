import { table } from "arquero";
import MarkdownIt from "markdown-it";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { escapeHtml } from "../../src/common/escape.ts";
import { asWord, say, spelled } from "../../src/common/message.ts";
import { shellInUse } from "../../src/common/shell.ts";
import { causeOf } from "../../src/inputs/fetch/download.ts";
import { compareSnapshots } from "../../src/project/changes/compare.ts";
import { changedSentences } from "../../src/project/changes/sentences.ts";
import { changesAsMarkdown } from "../../src/project/changes/write.ts";
import { AWKWARD } from "../support/invented.ts";

const snapshot = (places, deaths) => ({
  headline: `${deaths} deaths.`,
  summary: places.map((place) => ({ place, date: "2020-05-13", deaths, infections: 100 * deaths })),
  notices: [],
  total: { group: "all", deaths: deaths * places.length, infections: 100 * deaths * places.length, date: "2020-05-13" },
  flags: places.map((place) => ({ place, flag: deaths > 1 ? "falling-counts" : "note", detail: "" })),
  counts: table({
    place: places,
    date: places.map(() => "2020-05-13"),
    deaths: places.map(() => deaths),
    confirmed: places.map(() => null),
  }),
  sources: [],
  tables: { counts: String(deaths) },
  files: {},
  manuscripts: [],
});
const changesOf = (places) => compareSnapshots("main", snapshot(places, 1), snapshot(places, 2));

test("names stay plain text in the Markdown, and mention or link to nothing", () => {
  const active = ["@octocat", "#12", "https://example.invalid/a|b", "www.example.invalid", ":smile:", "`@x`"];
  const html = new MarkdownIt({ html: true, linkify: true }).render(
    changesAsMarkdown([changesOf([...AWKWARD, ...active])]),
  );
  for (const name of AWKWARD) assert.match(html, `<td>${escapeHtml(name)}</td>`);
  for (const name of active) assert.match(html, `<td><code>${escapeHtml(name)}</code></td>`);
  assert.not.match(html, /<(a|b|script)\b/);
});

test("the Markdown fits in a pull request, and says what it leaves out", () => {
  const changes = changesOf(Array.from({ length: 3000 }, (_, index) => `${"長<".repeat(400)}${index}`));
  for (const count of [1, 40]) assert.ok(Buffer.byteLength(changesAsMarkdown(Array(count).fill(changes))) < 65_536);
  assert.match(changesAsMarkdown([changes]), /There are 2,9\d\d more[\s\S]*No figure changed/);
});

test("a sentence is listed if its numbers changed, and not if only its words did", () => {
  const before = "By 13 May, Italy had 1,200 deaths. We had 3 aims. It rained.\n\n| Italy | 1,200 |";
  const after =
    "A new start in 2021. By 2 June, Spain had 1,350\ndeaths. We have 3 aims. It rained.\n\n| Spain | 1,350 |";
  assert.equal(changedSentences([before], [after]), [
    { old: "By 13 May, Italy had 1,200 deaths.", new: "By 2 June, Spain had 1,350 deaths." },
  ]);
});

test("a suggested command is quoted for the shell in use", () => {
  assert.equal(
    [
      shellInUse("linux", {}),
      shellInUse("win32", { SHELL: "bash" }),
      shellInUse("win32", { PROMPT: "$P" }),
      shellInUse("win32", {}),
    ],
    ["posix", "posix", "cmd", "powershell"],
  );
  const command = say`--borrow ${asWord("Côte d'Ivoire")} --place ${asWord("$5's")}`;
  assert.is(spelled(command), String.raw`--borrow 'Côte d'\''Ivoire' --place '$5'\''s'`);
  assert.is(spelled(command, "flags", "cmd"), `--borrow "Côte d'Ivoire" --place "$5's"`);
  assert.is(spelled(command, "flags", "powershell"), `--borrow "Côte d'Ivoire" --place '$5''s'`);
});

test("a failed connection is named even if its error has no message", () => {
  const failure = (code) => Object.assign(new Error(), { code });
  assert.is(
    causeOf(new AggregateError([failure("ETIMEDOUT"), failure("ENETUNREACH")])),
    "the server could not be reached in time and the network is unreachable",
  );
  assert.is(causeOf(failure("EODD")), "the connection failed (EODD)");
});

test.run();
