// One rule for every command: a file that somebody has edited is kept before it is replaced or removed.
import { appendFileSync, readdirSync } from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashBytes } from "../../src/engine/hash.ts";
import { seal } from "../../src/engine/sealed.ts";
import { openJournal } from "../../src/engine/write/journal.ts";
import { Writer } from "../../src/engine/write/writer.ts";
import { deathsCsv, OWN_TABLES, projectFiles } from "../support/invented.ts";
import { sandbox } from "../support/sandbox.ts";
import { withServer } from "../support/server.ts";

const keptIn = (box) =>
  box.has("data/kept") ? readdirSync(box.path("data/kept")).map((name) => box.read(`data/kept/${name}`)) : [];

/** Writes what it is asked for, so that the test needs no Quarto. */
const QUARTO = '#!/bin/sh\n[ "$5" = --output-dir ] && mkdir "$6" && echo rendered > "$6/m.$4"\n';

test("every command that writes files keeps an edit to each of them, and keeps nothing else", async () => {
  const box = sandbox({ ...projectFiles(["Peru"], 'manuscript: "m.md"'), "m.md": "{{ summary[Peru].deaths }}\n" });
  box.write("tools/quarto", QUARTO);
  await box.exec("chmod", ["+x", "tools/quarto"]);
  const env = { PATH: `${box.path("tools")}:${process.env.PATH}`, NO_PROXY: "127.0.0.1" };
  const below = (dir) => () => Object.keys(box.snapshot(dir)).map((path) => `${dir}/${path}`);
  let version = 0;

  await withServer(
    (_, response) => response.end(deathsCsv(["Peru"]).replace(",720,", `,${720 + version},`)),
    async (url) => {
      box.edit("pipeline.config.ts", 'file: "deaths.csv"', `file: "deaths.csv", from: "${url}/deaths.csv"`);
      box.edit("pipeline.config.ts", "sources: {", 'sources: { spare: { path: "spare.csv" },');
      const commands = [
        [["run"], () => [...below("reports/main")(), "data/locks/main.json"]],
        [["export", "package"], below("package")],
        [["site", "public"], below("public")],
        [["archive", "all.zip"], () => ["all.zip"]],
        [["render", "--to", "docx,html"], below("rendered")],
        [["report", "deaths.csv", ...OWN_TABLES, "--out", "once"], below("once")],
        [["read", "life.csv", "--save"], () => ["life.csv.read.json"]],
        [["pin", "spare", "--file", "spare.csv"], () => ["pipeline.config.ts"]],
        [["update"], () => ["deaths.csv"]],
      ];
      for (const [args, outputs] of commands) {
        const run = async () => {
          box.write("spare.csv", `version\n${++version}\n`);
          const { status, stderr } = await box.exec(process.execPath, [box.bin, ...args], env);
          assert.is(status, 0, stderr);
          return stderr;
        };
        await run();
        box.remove("data/kept");
        // White space leaves every kind of file readable.
        const edited = outputs().map((path) => [appendFileSync(box.path(path), "\n\n"), box.read(path)][1]);
        const said = await run();
        assert.ok(edited.length > 0);
        assert.equal(new Set(keptIn(box)), new Set(edited), args[0]);
        assert.is(said.match(/kept as data\/kept\//g).length, edited.length, args[0]);
        box.remove("data/kept");
        if (!["run", "report"].includes(args[0])) assert.not.match(await run(), "kept as", args[0]);
      }
    },
  );
});

function writeIn(box, files) {
  const [writer, notices] = [new Writer(box.path("data/derived"), box.dir), []];
  for (const [path, bytes] of Object.entries(files))
    bytes === null ? writer.put(box.path(path), null) : writer.putResult(box.path(path), bytes);
  try {
    writer.commit((notice) => notices.push(notice));
  } finally {
    writer.discard();
  }
  return notices.map(({ code, file }) => `${code} ${file}`);
}

test("what git has is not copied, and what differs from the last commit is", () => {
  const box = sandbox({ "a.txt": "committed", "sub/é b.txt": "committed too", "c.txt": "first", "d.txt": "first" });
  box.git("init", "-q");
  box.git("add", "-A");
  box.git("commit", "-qm", "first");
  box.write("c.txt", "corrected");
  box.write("d.txt", "to be removed");
  const notices = writeIn(box, { "a.txt": "new", "sub/é b.txt": "new", "c.txt": "new", "d.txt": null });
  assert.equal(notices, ["copy-kept c.txt", "copy-kept d.txt"]);
  assert.equal(keptIn(box).sort(), ["corrected", "to be removed"]);
});

test("two names that differ only in letter case are one file", () => {
  const box = sandbox({ "out/Summary.CSV": "mine" });
  writeIn(box, { "out/summary.csv": "ours" });
  assert.equal([readdirSync(box.path("out")), keptIn(box)], [["summary.csv"], ["mine"]]);
});

test("if one file cannot be written, none changes", () => {
  const box = sandbox({ blocked: "a file, where a folder is needed" });
  writeIn(box, { "a.txt": "old" });
  assert.throws(() => writeIn(box, { "a.txt": "new", "b.txt": "new", "blocked/c.txt": "new" }), /Cannot write .*c.txt/);
  assert.equal([box.read("a.txt"), box.has("b.txt"), writeIn(box, { "a.txt": "newer" })], ["old", false, []]);
});

test("the recovery from a kill keeps what was edited since, also after a kill of an earlier release", () => {
  for (const isEarlier of [false, true]) {
    const files = {
      "data/derived/drafts/0": "old",
      "data/derived/drafts/1": "old",
      "a.txt": "edited",
      "b.txt": "new",
      "c.txt": "mine",
    };
    const box = sandbox({ ...projectFiles(["Peru"]), ...files });
    const entries = [
      ["a.txt", "drafts/0"],
      ["b.txt", "drafts/1"],
      ["c.txt", null],
    ].map(([path, backup]) => ({ path: `../../${path}`, backup }));
    const inStore = (path) => path && box.path(`data/derived/${path}`);
    if (isEarlier) box.write("data/derived/unfinished-update.json", seal(entries));
    else
      openJournal(
        inStore("."),
        box.dir,
        entries.map(({ path, backup }) => ({
          path: inStore(path),
          backup: inStore(backup),
          written: [hashBytes("new")],
        })),
      );
    assert.match(box.run("status").stderr, /a.txt was edited[\s\S]*as they were before it/);
    assert.equal([box.read("a.txt"), box.read("b.txt"), box.has("c.txt")], ["old", "old", false]);
    assert.equal(keptIn(box).sort(), isEarlier ? ["edited", "mine", "new"] : ["edited", "mine"]);
  }
});

test.run();
