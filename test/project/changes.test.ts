import { from } from "arquero";
import fc from "fast-check";
import MarkdownIt from "markdown-it";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { escapeHtml } from "../../src/common/escape.ts";
import { asWord, say, spelled } from "../../src/common/message.ts";
import { shellInUse } from "../../src/common/shell.ts";
import { sum } from "../../src/common/statistics.ts";
import { causeOf } from "../../src/inputs/fetch/download.ts";
import { compareSnapshots } from "../../src/project/changes/compare.ts";
import { changedSentences } from "../../src/project/changes/sentences.ts";
import { changesAsMarkdown } from "../../src/project/changes/write.ts";
import { AWKWARD } from "../support/invented.ts";
import { near } from "../support/sandbox.ts";

/** A build in which each place has these deaths, day by day. */
function snapshot(deathsByPlace, { perDeath = 100, width = 4, daily = true, ...more } = {}) {
  const series = Object.entries(deathsByPlace).map(([place, counts]) =>
    counts.map((deaths, day) => ({
      place,
      date: `2020-05-1${day}`,
      deaths,
      confirmed: null,
      infections: perDeath * deaths,
    })),
  );
  const summary = series.map((own) => own.at(-1));
  const [days, deaths] = [from(daily ? series.flat() : summary), sum(summary.map((row) => row.deaths))];
  const infections = perDeath * deaths;
  return {
    headline: `${deaths} deaths.`,
    summary,
    members: Object.keys(deathsByPlace),
    total: {
      group: "all",
      deaths,
      infections,
      infections_lower: infections / 2,
      infections_upper: (infections * width) / 2,
      date: summary[0].date,
    },
    counts: days,
    estimates: days,
    tables: { counts: JSON.stringify([series, daily]) },
    ...{
      notices: [],
      flags: [],
      sources: [],
      used: [],
      leftOut: [],
      manuscripts: [],
      files: {},
      settings: {},
      code: {},
    },
    ...more,
  };
}
const changesOf = (places) =>
  compareSnapshots(
    "main",
    ...[1, 2].map((deaths) => snapshot(Object.fromEntries(places.map((place) => [place, [deaths]])))),
  );
const causesOf = ({ causes }) => Object.values(causes).map(({ deaths, infections }) => [deaths, infections]);

test("a change is split into new days, revisions, places and the rest, and each changed setting is named", async () => {
  const before = snapshot({ A: [10, 20], B: [5, 5] }, { settings: { lag: 18, delay: { mean: 22, sd: 9 } } });
  const after = snapshot(
    { A: [10, 30, 34], C: [1, 1, 7] },
    { perDeath: 150, width: 30, settings: { lag: 18, delay: { mean: 20, sd: 9 } } },
  );
  const changes = await compareSnapshots("main", before, after);
  assert.equal(causesOf(changes), [
    [4, 600],
    [10, 1000],
    [2, 550],
    [0, 1500],
  ]);
  const text = changesAsMarkdown([changes]);
  assert.match(text, "| In all | +16 | +3,650 |");
  assert.match(text, "much wider: the upper bound was 4.0 times the lower, and is now 30 times.");
  assert.equal(text.match(/The setting .*/g), ["The setting delay.mean changed from 22 to 20."]);
});

test("the causes add up whether or not each day is kept, and when the data end earlier", async () => {
  const place = fc.array(fc.nat(50), { minLength: 1, maxLength: 4 });
  const build = fc.tuple(
    fc.dictionary(fc.constantFrom("A", "B", "C"), place, { minKeys: 1 }),
    fc.boolean(),
    fc.constantFrom(100, 130),
  );
  await fc.assert(
    fc.asyncProperty(build, build, async (...both) => {
      const builds = both.map(([places, daily, perDeath]) =>
        snapshot(places, { daily, perDeath, settings: { perDeath } }),
      );
      const changes = await compareSnapshots("main", ...builds);
      for (const [at, { old, new: now }] of [changes.deaths, changes.infections].entries())
        near(sum(causesOf(changes).map((cause) => cause[at])), now - old, 1e-6);
      if (both[0][2] === both[1][2]) near(changes.causes.other.infections, 0, 1e-6);
    }),
    { seed: 34, numRuns: 200 },
  );
});

test("names stay plain text in the Markdown, and mention or link to nothing", async () => {
  const active = ["@octocat", "#12", "https://example.invalid/a|b", "www.example.invalid", ":smile:", "`@x`"];
  for (const name of [...AWKWARD, ...active]) {
    const html = new MarkdownIt({ html: true, linkify: true }).render(changesAsMarkdown([await changesOf([name])]));
    assert.match(
      html,
      active.includes(name) ? `<td><code>${escapeHtml(name)}</code></td>` : `<td>${escapeHtml(name)}</td>`,
    );
    assert.not.match(html, /<(a|b|script)\b/);
  }
});

test("the Markdown fits in a pull request, and says what it leaves out", async () => {
  const changes = await changesOf(Array.from({ length: 3000 }, (_, index) => `${"長<".repeat(400)}${index}`));
  for (const count of [1, 40]) assert.ok(Buffer.byteLength(changesAsMarkdown(Array(count).fill(changes))) < 65_536);
  assert.match(changesAsMarkdown([changes]), /There are 2,995 more[\s\S]*1 table changed/);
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
