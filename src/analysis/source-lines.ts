// Where each input of a place's estimate stands, in words: for `explain`, and for the report's explorer.

import { groupBy, unique } from "../common/collections.ts";
import { list, shortHash } from "../common/format.ts";
import type { Row } from "../engine/table.ts";
import type { sources } from "../tables/inputs.ts";
import type { countLines, estimatedPlaces } from "../tables/steps.ts";
import type { IfrSet } from "../tables/views.ts";

export interface SourceLine {
  input: string;
  text: string;
}

export interface SourceLines {
  /** The counts are those of the place's last day. */
  ofPlace(place: Row<typeof estimatedPlaces>): SourceLine[];
  ofSet(set: Pick<IfrSet, "name" | "label" | "reference">): SourceLine[];
}

const MOST_PARTS = 6;
const COUNTS = ["deaths", "cases", "population"];

export function sourceLinesOf(
  lines: readonly Row<typeof countLines>[],
  files: readonly Row<typeof sources>[],
): SourceLines {
  const byInput = groupBy(lines, ({ input, of }) => `${input}|${of}`);

  function find(input: string, of: string | null, label = input): SourceLine[] {
    const parts = byInput.get(`${input}|${of}`);
    if (!parts) return [];
    const { path, sha256 = "" } = files.find(({ role }) => role === parts[0].role) ?? {};
    const numbers = list(unique(parts.map(({ line }) => String(line))), MOST_PARTS);
    const where = COUNTS.includes(input) ? (parts.length > 1 ? "the sum of lines" : "line") : "from line";
    return [{ input: label, text: `${path}, ${where} ${numbers} (SHA-256 ${shortHash(sha256)}…)` }];
  }
  const lifeTableOf = (place: string | null): SourceLine[] =>
    find("life expectancy", place, `life expectancy of ${place}`);

  return {
    ofPlace: ({ place, life_table, age_structure }) => [
      ...COUNTS.flatMap((input) => find(input, place)),
      ...find("population by age", age_structure, `population by age of ${age_structure}`),
      ...lifeTableOf(life_table),
    ],
    ofSet({ name, label, reference }) {
      const input = `IFRs of ${label}`;
      const erratum = name.split("@")[0] === "salje" ? ", before the erratum of 26 June 2020 that lowered them" : "";
      const [rates = { input, text: `built in, as printed${erratum}; see table ifr_sets` }] = find("IFRs", name, input);
      return [rates, ...lifeTableOf(reference)];
    },
  };
}
