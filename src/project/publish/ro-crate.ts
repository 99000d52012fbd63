// The description of an archive, as RO-Crate 1.2.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { indexBy } from "../../common/collections.ts";
import { slug } from "../../common/escape.ts";
import { licenceUrl, spdxOf } from "../../common/licences.ts";
import { VERSION } from "../../common/version.ts";
import { readIfPresent } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import type { Row } from "../../engine/table.ts";
import type { sources } from "../../tables/inputs.ts";

export const CRATE_METADATA = "ro-crate-metadata.json";

type Source = Row<typeof sources>;

export interface Crate {
  title: string;
  analysis: string;
  lastDay: string;
  published: string;
  files: Map<string, Uint8Array>;
  sources: readonly Source[];
  /** Those of the sources whose files the archive does not hold. */
  leftOut: readonly Source[];
}

type Entity = Record<string, string> & { isBasedOn?: { "@id": string }[] };

const entitiesIn = (metadata: string | undefined): Entity[] => (metadata ? JSON.parse(metadata)["@graph"] : []);

/** The analysis whose report an archive holds. Undefined for a crate that is not one of ours. */
export const analysisIn = (metadata: string | undefined): string | undefined =>
  entitiesIn(metadata).flatMap(
    (entity) => /^reports\/([^/]+)\/manifest\.json$/.exec(entity["@id"] ?? "")?.[1] ?? [],
  )[0];

const metadataIn = (root: string): string | undefined => readIfPresent(join(root, CRATE_METADATA))?.toString();

/** In an unpacked archive, the analysis that it holds. Its config may have others, whose files are not there. */
export const archivedAnalysis = (root: string): string | undefined => analysisIn(metadataIn(root));

/** In an unpacked archive, a line for each source that was left out of it and is still not there. */
export function absentSources(root: string): string[] {
  const entities = entitiesIn(metadataIn(root));
  const leftOut = entities.flatMap(({ isBasedOn = [] }) => isBasedOn).map((source) => source["@id"]);
  return entities
    .filter(({ "@id": id = "", name = "" }) => leftOut.includes(id) && !existsSync(join(root, name)))
    .map(
      ({ name, contentUrl, sha256 }) =>
        `  ${name}, with the SHA-256 ${sha256}${contentUrl ? `, from ${contentUrl}` : ""}`,
    );
}

const LEFT_OUT = "This source is not in the archive. To rebuild, put it at the path that is its name.";

const idOf = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

const originOf = (source: Source): object => ({
  creditText: source.credit ?? undefined,
  contentUrl: source.url ?? undefined,
  license: { "@id": licenceEntity(source)["@id"] },
});

function licenceEntity({ licence }: Source): { "@id": string; "@type": string; name: string } {
  const terms = licence ?? "None stated";
  const identifier = spdxOf(terms);
  return { "@id": identifier ? licenceUrl(identifier) : `#terms-${slug(terms)}`, "@type": "CreativeWork", name: terms };
}

export function crateMetadata({ title, analysis, lastDay, published, files, sources, leftOut }: Crate): string {
  const fileEntities = [...files].map(([path, bytes]) => {
    const source = sources.find((other) => other.path === path || `reports/${analysis}/${other.path}` === path);
    return {
      "@id": idOf(path),
      "@type": "File",
      name: path,
      contentSize: String(bytes.length),
      identifier: `sha256:${hashBytes(bytes)}`,
      sha256: hashBytes(bytes),
      ...(source && originOf(source)),
    };
  });
  const absent = leftOut.map((source) => ({
    "@id": source.url ?? `#source-${source.name}`,
    "@type": source.url ? "File" : "CreativeWork",
    name: source.path,
    description: LEFT_OUT,
    sha256: source.sha256,
    ...originOf(source),
  }));
  const idsOf = (entities: { "@id": string }[]): object[] => entities.map((entity) => ({ "@id": entity["@id"] }));
  const licences = indexBy(sources.map(licenceEntity), (entity) => entity["@id"]);
  const graph = [
    {
      "@id": CRATE_METADATA,
      "@type": "CreativeWork",
      conformsTo: { "@id": "https://w3id.org/ro/crate/1.2" },
      about: { "@id": "./" },
    },
    {
      "@id": "./",
      "@type": "Dataset",
      name: title,
      description: `Analysis ${analysis}, made by demoscale ${VERSION} from data up to ${lastDay}. To rebuild and compare it: "npm install", then "npx demoscale verify ${analysis}".`,
      datePublished: published,
      temporalCoverage: `../${lastDay}`,
      license: "Each source keeps its own terms, which its entry gives.",
      hasPart: idsOf([...fileEntities, ...absent.filter((entity) => entity["@type"] === "File")]),
      ...(absent.length > 0 && { isBasedOn: idsOf(absent) }),
    },
    ...fileEntities,
    ...absent,
    ...licences.values(),
  ];
  return `${JSON.stringify({ "@context": "https://w3id.org/ro/crate/1.2/context", "@graph": graph }, null, 2)}\n`;
}
