import { join } from "node:path";
import type { Notice } from "../../common/notice.ts";
import { hashOfFile } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { FORMAT, readVersioned } from "../../engine/sealed.ts";
import type { TableSpec } from "../../engine/table.ts";
import { csvBytes } from "../../engine/table-csv.ts";
import { sources } from "../../tables/inputs.ts";
import { guardDestination, writing } from "../drafts.ts";
import type { AnalysisJob, Project } from "../project.ts";
import { idleVersion, storedVersion, type TableVersion, upToDate } from "../results.ts";

const DESCRIPTOR = "datapackage.json";

type Resource = { name: string; hash: string } & Record<string, unknown>;

/** A table, and the stage that made it. */
type Listed = [TableVersion, string | null];

/** Writes every table as CSV, with a descriptor. Gives how many there are, and the run's notices. */
export function exportTables(
  project: Project,
  job: AnalysisJob,
  dir: string,
): Promise<{ tables: number; notices: Notice[] }> {
  return writing(project, async (writer) => {
    const earlier = readVersioned(join(dir, DESCRIPTOR)) as { demoscale?: object; resources: Resource[] } | undefined;
    const exported = earlier?.demoscale && Array.isArray(earlier.resources) ? earlier.resources : [];
    const isEarlierOutput = exported.length > 0 || writer.hasWritten(join(dir, DESCRIPTOR));
    guardDestination(dir, [DESCRIPTOR], isEarlierOutput);
    const results = await upToDate(job, project.tool);

    const tables = results.records.flatMap(({ tables, parts }) =>
      Object.entries(tables).map(([name, stored]): Listed => [storedVersion(project, name, stored), parts.stage]),
    );
    // A program that reads the package finds the same files for every analysis.
    for (const spec of job.graph.idleTables) tables.push([await idleVersion(spec), null]);

    const ours = (name: string): string[] =>
      exported.flatMap((old) => (old.name === name ? String(old.hash).replace("sha256:", "") : []));
    const resources: Resource[] = [];
    for (const [version, stage] of tables) {
      const { spec, columns } = await version.load();
      const [path, csv] = [`${spec.name}.csv`, csvBytes(columns)];
      guardDestination(dir, [path], isEarlierOutput || hashOfFile(join(dir, path)) === hashBytes(csv));
      writer.putResult(join(dir, path), csv, ours(spec.name));
      resources.push(resourceOf(spec, csv, { stage, hash: version.hash }));
    }
    // A table that only an earlier export had would pass for a current one.
    for (const { name } of exported)
      if (/^\w+$/.test(name) && !resources.some((other) => other.name === name))
        writer.put(join(dir, `${name}.csv`), null, ours(name));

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
    writer.putResult(join(dir, DESCRIPTOR), `${JSON.stringify(descriptor, null, 2)}\n`);
    return { tables: resources.length, notices: results.notices };
  });
}

function resourceOf(spec: TableSpec, csv: Buffer, demoscale: object): Resource {
  return {
    profile: "tabular-data-resource",
    name: spec.name,
    path: `${spec.name}.csv`,
    description: spec.description,
    format: "csv",
    mediatype: "text/csv",
    encoding: "utf-8",
    bytes: csv.length,
    hash: `sha256:${hashBytes(csv)}`,
    dialect: { delimiter: ",", doubleQuote: true, lineTerminator: "\n" },
    schema: tableSchema(spec),
    demoscale,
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
