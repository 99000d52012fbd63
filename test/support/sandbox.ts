import { execFile, spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import Papa from "papaparse";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashOfFile } from "../../src/engine/files.ts";
import { currentTable, readState } from "../../src/engine/store/state.ts";
import { Store } from "../../src/engine/store/store.ts";
import { decodeTable } from "../../src/engine/store/table-codec.ts";
import { recordsOf } from "../../src/engine/table.ts";
import { mirrorPath } from "../../src/inputs/fetch/locations.ts";
import { warmCommand } from "./warm-command.ts";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const MIRROR = mirrorPath(ROOT, ".");
export const hasMirror = existsSync(join(MIRROR, "wpp2019"));

/** A test on the real data. Without the mirror it is counted as skipped. */
export const realTest = hasMirror ? test : test.skip;

/** A test on files that are not pinned, which a mirror made by `npm run ci:fetch` lacks. */
export const unpinnedTest = hasMirror && existsSync(join(MIRROR, "samples")) ? test : test.skip;

/** A test that needs another program. Without it, the test is counted as skipped. */
export const testWith = (program) => (spawnSync(program, ["--version"]).status === 0 ? test : test.skip);

/** A new folder with the same files. */
export function copyOf(original) {
  const box = sandbox();
  cpSync(original.dir, box.dir, { recursive: true });
  return box;
}

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "demoscale-test-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export const parseCsv = (text) => Papa.parse(text, { header: true, dynamicTyping: true, skipEmptyLines: true }).data;

/** A scratch folder in which the command runs offline, and without the mirror unless `mirror` is set. */
export function sandbox(files = {}, { mirror = false } = {}) {
  const box = {
    dir: mkdtempSync(join(scratch, "box-")),
    bin: join(ROOT, "bin/demoscale.cjs"),
    env: { DEMOSCALE_OFFLINE: "1", DEMOSCALE_MIRROR: mirror ? MIRROR : join(scratch, "no-mirror") },
    path: (name) => join(box.dir, name),
    has: (name) => existsSync(box.path(name)),
    read: (name) => readFileSync(box.path(name), "utf8"),
    remove: (name) => rmSync(box.path(name), { recursive: true, force: true }),
    write(name, content) {
      mkdirSync(dirname(box.path(name)), { recursive: true });
      writeFileSync(box.path(name), content);
    },
    edit(name, from, to) {
      const text = box.read(name);
      assert.is.not(text.replace(from, to), text, `${name} holds no ${from}`);
      box.write(name, text.replace(from, to));
    },
    /** The hash of every file below a folder. */
    snapshot(name = ".") {
      const found = readdirSync(box.path(name), { recursive: true, withFileTypes: true }).filter((entry) =>
        entry.isFile(),
      );
      const paths = found.map((entry) => join(entry.parentPath ?? entry.path, entry.name)).sort();
      return Object.fromEntries(paths.map((path) => [relative(box.path(name), path), hashOfFile(path)]));
    },
    /** Whether each command gets a process of its own. It does anyway if a variable must be set before Node starts. */
    isCold: false,
    try(...args) {
      const options = { cwd: box.dir, env: { ...process.env, ...box.env } };
      const setsMore = Object.keys(box.env).some((name) => !name.startsWith("DEMOSCALE_"));
      // `--commit` hands its own standard output to another process.
      if (!box.isCold && !setsMore && !args.includes("--commit")) return warmCommand(box.bin)(args, options);
      return spawnSync(process.execPath, [box.bin, ...args], { ...options, encoding: "utf8", maxBuffer: 1e9 });
    },
    /** Runs a program without blocking, so that a server in this process can answer it. */
    exec: (program, args, env = {}) =>
      new Promise((resolve) => {
        const options = { cwd: box.dir, env: { ...process.env, ...box.env, DEMOSCALE_OFFLINE: "0", ...env } };
        execFile(program, args, options, (error, stdout, stderr) =>
          resolve({ status: error ? error.code : 0, stdout, stderr }),
        );
      }),
    online: (...args) => box.exec(process.execPath, [box.bin, ...args]),
    run(...args) {
      const result = box.try(...args);
      assert.is(result.status, 0, `demoscale ${args.join(" ")}: ${result.stderr}`);
      return result;
    },
    /** Expects one message that matches every pattern, and no stack trace. */
    fails(status, args, ...patterns) {
      const { status: found, stderr } = box.try(...args);
      assert.is(found, status, `demoscale ${args.join(" ")}: ${stderr}`);
      for (const pattern of patterns) assert.match(stderr, pattern, stderr);
      assert.is(stderr.match(/^demoscale: /gm)?.length, 1, stderr);
      assert.not.match(stderr, /^\s+at .*:\d+/m);
    },
    rows: (...args) => JSON.parse(box.run(...args, "--format", "json").stdout),
    /** A table straight from the store, which is far quicker than `show`. */
    table(name, analysis = "main") {
      const store = new Store(box.path("data/derived"), false);
      const stored = currentTable(readState(store, analysis), name);
      assert.ok(stored, `${analysis} has no table ${name}`);
      return recordsOf(decodeTable(readFileSync(store.tablePath(stored.hash))).columns);
    },
    /** The names of the stages that ran. */
    ran: (...args) =>
      JSON.parse(box.run("run", ...args, "--json").stdout)
        .stages.filter(({ status }) => status === "ran")
        .map(({ name }) => name),
    git: (...args) => {
      const result = spawnSync("git", ["-c", "user.name=Test", "-c", "user.email=test@example.invalid", ...args], {
        cwd: box.dir,
        encoding: "utf8",
      });
      assert.is(result.status, 0, result.stderr);
      return result.stdout.trim();
    },
  };
  for (const [name, content] of Object.entries(files)) box.write(name, content);
  return box;
}

/** A checkout with the mirror, whose analyses of every country are drawn as SVG alone: they have 200 figures each. */
export function realCheckout() {
  const box = checkout({ mirror: true });
  box.edit("pipeline.config.ts", /validate: true,/g, "validate: true, formats: [],");
  box.isCold = false;
  return box;
}

/** One `realCheckout` for all test files: whichever runs an analysis first builds it, and the others find it done. */
export const sharedProject = once(() => {
  const dir = process.env.DEMOSCALE_TEST_SHARED;
  if (!dir) return realCheckout();
  return Object.assign(sandbox({}, { mirror: true }), { dir, bin: join(dir, "bin/demoscale.cjs") });
});

/** A copy of this checkout, whose code can be edited. With `isBuilt` it need not compile itself first. */
export function checkout({ isBuilt = true, ...options } = {}) {
  const box = sandbox({}, options);
  box.isCold = true;
  if (isBuilt && existsSync(join(ROOT, "dist"))) cpSync(join(ROOT, "dist"), box.path("dist"), { recursive: true });
  for (const name of [
    "bin",
    "src",
    "stages",
    "scripts",
    "manuscript",
    "templates",
    "CITATION.cff",
    "pipeline.config.ts",
    "package.json",
    "package-lock.json",
    ".gitignore",
  ]) {
    cpSync(join(ROOT, name), box.path(name), { recursive: true });
  }
  symlinkSync(realpathSync(join(ROOT, "node_modules")), box.path("node_modules"), "junction");
  box.bin = box.path("bin/demoscale.cjs");
  return box;
}

export function near(actual, expected, tolerance, label = "") {
  assert.ok(Math.abs(actual - expected) <= tolerance, `${label}: ${actual} is not within ${tolerance} of ${expected}`);
}

export const nearRelative = (actual, expected, tolerance, label) =>
  near(actual, expected, Math.abs(expected) * tolerance, label);

export async function rejects(promise, ...patterns) {
  const error = await promise.then(
    () => undefined,
    (reason) => reason,
  );
  assert.ok(error, "no error was thrown");
  for (const pattern of patterns) assert.match(error.message, pattern, error.message);
  return error;
}

/** Makes a value on first use, so that a file's tests can share a slow set-up and still be skipped. */
export function once(make) {
  let made: unknown[] | undefined;
  return () => {
    made ??= [make()];
    return made[0];
  };
}
