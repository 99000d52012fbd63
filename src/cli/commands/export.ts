import { existsSync, renameSync } from "node:fs";
import { join, resolve } from "node:path";
import { plural } from "../../common/format.ts";
import { hashOfFile, remove, writeWhole } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { keepCopy } from "../../engine/run/keep.ts";
import { FORMAT, readVersioned } from "../../engine/sealed.ts";
import type { TableSpec } from "../../engine/table.ts";
import { guardDestination } from "../../project/destination.ts";
import { jobOf, openProject } from "../../project/project.ts";
import { analysisToRead, idleVersion, storedVersion, type TableVersion, upToDate } from "../../project/results.ts";
import { sources } from "../../tables/sources.ts";
import { ANALYSIS, defineCommand, OFFLINE } from "../command.ts";
import { tell, warn } from "../output.ts";
import { csvBytes } from "../print-table.ts";

const DESCRIPTOR = "datapackage.json";

type Resource = { name: string; hash: string } & Record<string, unknown>;

/** A table, and the stage that made it. */
type Listed = [TableVersion, string | null];

export default defineCommand({
  summary: "Write every table as CSV in a Frictionless Data Package",
  arguments: ["DIR"],
  options: { ...ANALYSIS, ...OFFLINE },

  async run([dir], { analysis }, tool) {
    const project = await openProject(tool, "write");
    const job = await jobOf(project, analysisToRead(project, analysis));
    const earlier = readVersioned(join(dir, DESCRIPTOR)) as { demoscale?: object; resources: Resource[] } | undefined;
    const exported = earlier?.demoscale ? earlier.resources : undefined;
    guardDestination(dir, [DESCRIPTOR], exported !== undefined);
    const results = await upToDate(job);

    const tables = results.records.flatMap(({ tables, parts }) =>
      Object.entries(tables).map(([name, stored]): Listed => [storedVersion(project, name, stored), parts.stage]),
    );
    // A program that reads the package finds the same files for every analysis.
    for (const spec of job.graph.idleTables) tables.push([await idleVersion(spec), null]);

    // Nothing in the folder changes until every table is written, so a full disk leaves the earlier export whole.
    const drafts = join(dir, ".demoscale-export");
    const resources: Resource[] = [];
    try {
      for (const [version, stage] of tables) resources.push(await writeResource(drafts, version, stage));
      const holds = ({ name, hash }: Resource): boolean => hash === `sha256:${hashOfFile(join(dir, `${name}.csv`))}`;
      const unedited = [...resources, ...(exported ?? [])].filter(holds).map(({ name }) => name);
      const others = resources.filter(({ name }) => !unedited.includes(name)).map(({ name }) => `${name}.csv`);
      guardDestination(dir, others, exported !== undefined);
      for (const path of others.map((name) => join(dir, name)).filter(existsSync))
        warn(keepCopy(job.root, resolve(path)));

      for (const { name } of resources) renameSync(join(drafts, `${name}.csv`), join(dir, `${name}.csv`));
      // A table that only an earlier export had would pass for a current one.
      for (const name of unedited.filter(
        (name) => /^\w+$/.test(name) && !resources.some((other) => other.name === name),
      ))
        remove(join(dir, `${name}.csv`));
    } finally {
      remove(drafts);
    }

    const inputs = await results.rows(sources);
    const { title, seed } = job.params;
    const descriptor = {
      profile: "tabular-data-package",
      name: `demoscale-${job.name}`,
      title: seed ? `${title} (synthetic data)` : title,
      description:
        "The tables of a demoscale analysis. They derive from the sources listed, whose terms apply. The package as a whole has no licence of its own.",
      sources: inputs.map(({ name, credit, url, licence, path, sha256 }) => ({
        title: credit ?? name,
        path: url ?? undefined,
        file: path,
        licence: licence ?? undefined,
        hash: `sha256:${sha256}`,
      })),
      resources,
      demoscale: { format: FORMAT, analysis: job.name },
    };
    writeWhole(join(dir, DESCRIPTOR), `${JSON.stringify(descriptor, null, 2)}\n`);
    tell(`${plural(resources.length, "table")} of ${job.name} written to ${dir}`);
  },
});

/** Writes a table as CSV, and gives its entry in the descriptor. */
async function writeResource(dir: string, version: TableVersion, stage: string | null): Promise<Resource> {
  const { spec, columns } = await version.load();
  const path = `${spec.name}.csv`;
  const csv = csvBytes(columns);
  writeWhole(join(dir, path), csv);
  return {
    profile: "tabular-data-resource",
    name: spec.name,
    path,
    description: spec.description,
    format: "csv",
    mediatype: "text/csv",
    encoding: "utf-8",
    bytes: csv.length,
    hash: `sha256:${hashBytes(csv)}`,
    dialect: { delimiter: ",", doubleQuote: true, lineTerminator: "\n" },
    schema: tableSchema(spec),
    demoscale: { stage, hash: version.hash },
  };
}

const tableSchema = ({ columns, key }: TableSpec): object => ({
  fields: Object.entries(columns).map(([name, { type, description, unit, optional }]) => ({
    name,
    type,
    description,
    unit,
    constraints: { required: !optional },
  })),
  primaryKey: key,
  missingValues: [""],
});
