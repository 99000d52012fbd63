// Prints, as Markdown, what moved between a base commit and HEAD: `summary.ts BASE [ANALYSIS…]`. Both commits are built
// in a scratch clone, the base first, so that its store holds both versions of every table and this folder is not touched.
import { $, fs, path, tmpdir } from "zx";
import config from "../pipeline.config.ts";
import { changes } from "../src/engine/run/reasons.ts";
import { mirrorPath, RAW_DIR } from "../src/inputs/fetch/locations.ts";

/** These get a cell-level diff. Others that changed are named. */
const DETAILED = ["summary", "bias", "validation", "flags", "left_out", "sources"];

const [base = "", ...named] = process.argv.slice(2);
const analyses = named.length > 0 ? named : Object.keys(config.analyses);
const root = process.cwd();
const commitOf = async (revision: string): Promise<string> =>
  (
    await $({ nothrow: true, quiet: true })`git rev-parse --verify --quiet --end-of-options ${`${revision}^{commit}`}`
  ).stdout.trim();
const [before, after] = [await commitOf(base), await commitOf("HEAD")];
if (!before) {
  // GitHub gives zeros for a branch's first push, and after a force-push a commit that the clone lacks.
  console.log("There is no base commit to compare with.");
  process.exit(/^(0*|[0-9a-f]{40})$/.test(base) ? 0 : 1);
}

const scratch = tmpdir();
process.on("exit", () => fs.removeSync(scratch));
const inClone = $({ cwd: scratch, quiet: true, env: { ...process.env, DEMOSCALE_MIRROR: mirrorPath(root, ".") } });
await inClone`git clone --quiet --shared --no-checkout ${root} .`;

/** Each analysis's table hashes at a commit, or else why it could not be built. */
async function build(commit: string): Promise<(Record<string, string> | string)[]> {
  await inClone`git checkout --quiet --force ${commit}`;
  await fs.remove(path.join(scratch, "node_modules"));
  const lockOf = (dir: string): string => fs.readFileSync(path.join(dir, "package-lock.json"), "utf8");
  if (lockOf(scratch) === lockOf(root))
    await fs.symlink(path.join(root, "node_modules"), path.join(scratch, "node_modules"), "junction");
  else await inClone`npm ci`;
  // A pin may have moved while keeping its path, so each commit starts from the raw files that are its own.
  await fs.remove(path.join(scratch, RAW_DIR));
  if (commit === after && fs.existsSync(RAW_DIR)) await fs.copy(RAW_DIR, path.join(scratch, RAW_DIR));

  const results = [];
  for (const analysis of analyses) {
    const run = await inClone({ nothrow: true })`node bin/demoscale.cjs run ${analysis}`;
    const manifest = run.ok && fs.readJsonSync(path.join(scratch, "reports", analysis, "manifest.json"));
    const tables = Object.entries<{ hash: string }>(manifest.tables ?? {}).map(([name, { hash }]) => [name, hash]);
    results.push(run.ok ? Object.fromEntries(tables) : run.stderr.slice(run.stderr.indexOf("demoscale: ")).trim());
  }
  return results;
}

const [olds, news] = [await build(before), await build(after)];
console.log(`# What moved from ${before.slice(0, 12)} to ${after.slice(0, 12)}`);
for (const [index, analysis] of analyses.entries()) {
  const [old, now] = [olds[index]!, news[index]!];
  console.log(`\n## ${analysis}\n`);
  if (typeof old === "string" || typeof now === "string") {
    const [which, why] = typeof now === "string" ? ["HEAD", now] : ["The base commit", old as string];
    console.log(`${which} could not be built, so nothing is compared:\n\n${why.replace(/^/gm, "    ")}`);
    if (typeof now === "string") process.exitCode = 1;
    continue;
  }
  const moved = changes(old, now);
  console.log(
    moved.length > 0
      ? `Tables that changed: ${moved.map(({ name }) => `\`${name}\``).join(", ")}.`
      : "No table changed.",
  );
  for (const table of DETAILED.flatMap((name) =>
    moved.filter((change) => change.name === name && change.before && change.after),
  )) {
    const flags = ["--analysis", analysis, "--format", "markdown", "--limit", 20];
    console.log(
      `\n${(await inClone`node bin/demoscale.cjs diff ${table.name} ${table.before} ${table.after} ${flags}`).stdout.trim()}`,
    );
  }
}
