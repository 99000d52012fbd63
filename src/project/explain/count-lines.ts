import { resolve } from "node:path";
import { indexBy, valueAt } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { readIfPresent } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { partLines, partsOf } from "../../inputs/join/combine.ts";
import { readCases, readDeaths } from "../../inputs/kinds/counts.ts";
import { pathLabel } from "../../inputs/reader/levels.ts";
import type { CountLine } from "../../report/explain/subject.ts";
import { usedRows } from "../../tables/inputs.ts";
import { countFiles } from "../../tables/steps.ts";
import type { Project } from "../project.ts";
import type { StoredResults } from "../results.ts";

/** Reads the source again, as the tables have the lines of each place's last day only. */
export async function countLinesOn(
  { root, store }: Project,
  results: StoredResults,
  input: "deaths" | "cases",
  place: string,
  date: string,
): Promise<CountLine[]> {
  const files = indexBy(await results.rows(countFiles), ({ role }) => role);
  const isOwnFile = input === "cases" && files.has("confirmed");
  const { role, path, sha256, options } = valueAt(files, isOwnFile ? "confirmed" : "deaths");
  const bytes = store.readFile(sha256) ?? readIfPresent(resolve(root, path));
  if (!bytes || hashBytes(bytes) !== sha256)
    throw new UserError(`${path} has changed or gone since these results were made. Make them again.`);
  const file = await (isOwnFile ? readCases : readDeaths)({ name: path, bytes }, JSON.parse(options));

  const used = (await results.rows(usedRows)).filter((row) => row.role === role && row.place === place);
  const parts = partsOf(file.series.filter((series) => used.some(({ name }) => name === pathLabel(series))));
  return partLines(parts, date, input === "cases" && !isOwnFile ? "cases" : "counts", file.daily).map((line) => ({
    role,
    ...line,
  }));
}
