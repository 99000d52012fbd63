// The description of an archive, as RO-Crate 1.1.

import { join } from "node:path";
import { indexBy } from "../common/collections.ts";
import { slug } from "../common/escape.ts";
import { licenceUrl, spdxOf } from "../common/licences.ts";
import { VERSION } from "../common/version.ts";
import { readIfPresent } from "../engine/files.ts";
import { hashBytes } from "../engine/hash.ts";
import type { Row } from "../engine/table.ts";
import type { sources } from "../tables/sources.ts";

export const CRATE_METADATA = "ro-crate-metadata.json";

export interface Crate {
  title: string;
  analysis: string;
  /** The last day of the data. A clock would give other bytes on every build. */
  date: string;
  files: Map<string, Uint8Array>;
  sources: readonly Row<typeof sources>[];
}

/** In an unpacked archive, the analysis that it holds. Its config may have others, whose files are not there. */
export function archivedAnalysis(root: string): string | undefined {
  const metadata = readIfPresent(join(root, CRATE_METADATA))?.toString() ?? "";
  return /"Analysis (\S+), made by demoscale /.exec(metadata)?.[1];
}

const idOf = (path: string): string => path.split("/").map(encodeURIComponent).join("/");

function licenceEntity(terms: string): { "@id": string; "@type": string; name: string } {
  const identifier = spdxOf(terms);
  return { "@id": identifier ? licenceUrl(identifier) : `#terms-${slug(terms)}`, "@type": "CreativeWork", name: terms };
}

export function crateMetadata({ title, analysis, date, files, sources }: Crate): string {
  const fileEntities = [...files].map(([path, bytes]) => {
    const source = sources.find((other) => other.path === path || `reports/${analysis}/${other.path}` === path);
    const origin = source && {
      creditText: source.credit ?? undefined,
      contentUrl: source.url ?? undefined,
      license: { "@id": licenceEntity(source.licence ?? "None stated")["@id"] },
    };
    return {
      "@id": idOf(path),
      "@type": "File",
      name: path,
      contentSize: String(bytes.length),
      identifier: `sha256:${hashBytes(bytes)}`,
      ...origin,
    };
  });
  const licences = indexBy(
    sources.map(({ licence }) => licenceEntity(licence ?? "None stated")),
    (entity) => entity["@id"],
  );
  const graph = [
    {
      "@id": CRATE_METADATA,
      "@type": "CreativeWork",
      conformsTo: { "@id": "https://w3id.org/ro/crate/1.1" },
      about: { "@id": "./" },
    },
    {
      "@id": "./",
      "@type": "Dataset",
      name: title,
      description: `Analysis ${analysis}, made by demoscale ${VERSION} from data up to ${date}. To rebuild and compare it: "npm install", then "npx demoscale verify ${analysis}".`,
      datePublished: date,
      license: "Each source keeps its own terms, which its entry gives.",
      hasPart: fileEntities.map((entity) => ({ "@id": entity["@id"] })),
    },
    ...fileEntities,
    ...licences.values(),
  ];
  return `${JSON.stringify({ "@context": "https://w3id.org/ro/crate/1.1/context", "@graph": graph }, null, 2)}\n`;
}
