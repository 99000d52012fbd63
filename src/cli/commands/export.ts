import { rmSync } from "node:fs";
import { join } from "node:path";
import { found, indexBy } from "../../common/collections.ts";
import { plural } from "../../common/format.ts";
import { licenceUrl, spdxOf } from "../../common/licences.ts";
import { hashOfFile, writeWhole } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { FORMAT, readVersioned } from "../../engine/sealed.ts";
import type { TableSpec } from "../../engine/table.ts";
import { sources } from "../../tables/sources.ts";
import { ANALYSIS, defineCommand, OFFLINE } from "../command.ts";
import { guardDestination } from "../destination.ts";
import { tell } from "../output.ts";
import { csvBytes } from "../print-table.ts";
import { jobOf, openProject } from "../project.ts";
import { analysisToRead, idleVersion, storedVersion, type TableVersion, upToDate } from "../results.ts";

const DESCRIPTOR = "datapackage.json";

export default defineCommand({
  summary: "Write every table as CSV in a Frictionless Data Package",
  arguments: ["DIR"],
  options: { ...ANALYSIS, ...OFFLINE },

  async run([dir], { analysis }, tool) {
    const project = await openProject(tool, "write");
    const job = await jobOf(project, analysisToRead(project, analysis));
    const earlier = readVersioned(join(dir, DESCRIPTOR)) as
      | { demoscale?: object; resources: { name: string; hash: string }[] }
      | undefined;
    const { stages, idleTables } = job.graph;
    const names = [...stages.flatMap(({ outputs }) => outputs), ...idleTables.map(({ name }) => name)];
    guardDestination(dir, [DESCRIPTOR, ...names.map((name) => `${name}.csv`)], earlier?.demoscale !== undefined);
    const results = await upToDate(job, undefined);

    const resources = [];
    for (const { tables, parts } of results.records) {
      for (const [name, stored] of Object.entries(tables)) {
        resources.push(await writeResource(dir, storedVersion(project, name, stored), parts.stage));
      }
    }
    // A program that reads the package finds the same files for every analysis.
    for (const spec of idleTables) resources.push(await writeResource(dir, await idleVersion(spec), null));
    // A table that only an earlier export had would pass for a current one.
    for (const { name, hash } of earlier?.demoscale ? earlier.resources : []) {
      const path = join(dir, `${name}.csv`);
      if (!names.includes(name) && /^\w+$/.test(name) && hash === `sha256:${hashOfFile(path)}`) rmSync(path);
    }

    const inputs = await results.rows(sources);
    const licences = indexBy(
      inputs.filter(({ licence }) => spdxOf(licence)),
      ({ licence }) => found(spdxOf(licence), "an identifier"),
    );
    const { title, seed } = job.params;
    const descriptor = {
      profile: "tabular-data-package",
      name: `demoscale-${job.name}`,
      title: seed ? `${title} (synthetic data)` : title,
      description: "The tables of a demoscale analysis. They derive from the sources listed, whose terms apply.",
      ...(licences.size > 0
        ? { licenses: [...licences].map(([name, { licence }]) => ({ name, path: licenceUrl(name), title: licence })) }
        : {}),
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
async function writeResource(dir: string, version: TableVersion, stage: string | null): Promise<object> {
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
