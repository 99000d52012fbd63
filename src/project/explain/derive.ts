import { resolve } from "node:path";
import { estimateOn } from "../../analysis/bias.ts";
import { FLAGS } from "../../analysis/flags.ts";
import { inOrderOfImportance, noticesAbout } from "../../analysis/importance.ts";
import { totalOf } from "../../analysis/steps/groups.ts";
import { rowFinder } from "../../analysis/terms.ts";
import { entryOf, indexBy, itemAt, mustExist, valueAt } from "../../common/collections.ts";
import { addDays } from "../../common/dates.ts";
import { UserError, usageError } from "../../common/errors.ts";
import { ratio } from "../../common/statistics.ts";
import { unknownName } from "../../common/suggest.ts";
import { labelOfSettings, mainSettings } from "../../config/method-settings.ts";
import { ONE_OFF } from "../../config/types.ts";
import { readIfPresent } from "../../engine/files.ts";
import { hashBytes } from "../../engine/hash.ts";
import { noticesIn } from "../../engine/store/record.ts";
import { currentTable } from "../../engine/store/state.ts";
import type { Columns, Row } from "../../engine/table.ts";
import { partLines, partsOf } from "../../inputs/join/combine.ts";
import { readCases, readDeaths } from "../../inputs/kinds/counts.ts";
import { foldName, placeFinder } from "../../inputs/places/countries.ts";
import { placeNamed } from "../../inputs/places/named.ts";
import { pathLabel } from "../../inputs/reader/levels.ts";
import type { Derivation } from "../../report/explain/derivation.ts";
import { deriveEstimate, settingOf } from "../../report/explain/estimate.ts";
import type { CountLine, Update } from "../../report/explain/subject.ts";
import { deriveTotal } from "../../report/explain/total.ts";
import { PLACE_TABLES, workingsOf } from "../../report/explain/workings.ts";
import { daily } from "../../tables/daily.ts";
import * as t from "../../tables/index.ts";
import { countFiles, countLines } from "../../tables/steps.ts";
import type { Project } from "../project.ts";
import type { StoredResults } from "../results.ts";
import type { Subject } from "./subject.ts";

/** How a place's estimate was made, on its last day unless another is `wanted`. Without a place, the total of a group. */
export async function derive(
  project: Project,
  subject: Subject,
  { place: typed, group, date: wanted }: Record<"place" | "group" | "date", string | undefined>,
): Promise<Derivation> {
  const { analysis, scenario, results, lag, params } = subject;
  // The tables of another method are not stored.
  const loaded = new Map<string, Columns>();
  for (const spec of PLACE_TABLES)
    if (currentTable(results.state, spec.name)) loaded.set(spec.name, await results.builtIn(spec));
  const find = rowFinder((name) => loaded.get(name) ?? {});
  const workings = workingsOf(analysis, find);
  const methodSettings = mainSettings(params);
  const reported = daily(await results.table(t.counts));
  const notices = inOrderOfImportance(noticesIn(Object.values(results.state.stages)));
  if (typed === undefined) {
    notices.forEach(project.tool.notify);
    if (wanted) throw usageError("--date needs a place. The total is that of each place's last day.");
    const groups = await results.rows(t.groups);
    const name = group ?? params.headline ?? "all";
    const total =
      groups.find((row) => row.group === name) ?? groups.find((row) => foldName(row.group) === foldName(name));
    const names = groups.map((row) => row.group);
    if (!total) throw unknownName("group", name, names);
    const counted = new Set(find(t.groupPlaces, { group: total.group }).map(({ place }) => place));
    const places = find(t.summary)
      .filter(({ place }) => counted.has(place))
      .map((row) =>
        lag ? { ...row, confirmed: reported.cell(row.place, addDays(row.date, -lag), "confirmed") } : row,
      );
    // A lag changes only the cases, and so the ratios.
    const { confirmed, mean_ratio } = totalOf(name, places);
    const row = { ...total, confirmed, ratio: ratio(total.infections, confirmed), mean_ratio };
    const setting = settingOf(analysis, scenario, labelOfSettings(methodSettings));
    return deriveTotal(workings, row, places, methodSettings, setting);
  }

  const place = await findPlace(results, typed);
  // The derivation ends with the place's own flags.
  for (const notice of noticesAbout(place.place, notices))
    if (!entryOf(FLAGS, notice.code)) project.tool.notify(notice);
  if (analysis === ONE_OFF && wanted && wanted !== place.date && !params.daily)
    throw new UserError(`The last estimate kept only ${place.date}. Make it again with --date ${wanted}.`);
  const estimate = estimateOn(daily(await results.table(t.estimates)), place.place, wanted ?? place.date);
  const { date } = estimate;

  async function linesOn(input: "deaths" | "cases", day: string): Promise<CountLine[]> {
    const stored = day === place.date ? find(countLines, { of: place.place, input }) : [];
    return typeof stored[0]?.count === "number" ? stored : countLinesOn(project, results, input, place.place, day);
  }
  async function updateOf(last: Row<typeof t.calibration> | undefined): Promise<Update | undefined> {
    if (!last?.rounds) return undefined;
    const prior = mustExist(daily(await results.table(t.priors)).on(place.place, date), "the prior");
    return { ...last, ...prior, ...daily(await results.table(t.updates)).on(place.place, date) };
  }

  const casesDate = addDays(date, -lag);
  const count = reported.cell(place.place, casesDate, "confirmed");
  return deriveEstimate(workings, {
    scenario,
    settings: methodSettings,
    isMain: true,
    place,
    estimate: { ...estimate, confirmed: reported.cell(place.place, date, "confirmed") },
    cases: { date: casesDate, count },
    linesOn: { deaths: await linesOn("deaths", date), cases: count === null ? [] : await linesOn("cases", casesDate) },
    update: methodSettings.calibrated && (await updateOf(find(t.calibration, { place: place.place })[0])),
  });
}

async function findPlace(results: StoredResults, typed: string): Promise<Row<typeof t.places>> {
  const places = await results.rows(t.places);
  const names = places.map(({ place }) => place);
  const left = placeFinder(names)(typed)
    ? undefined
    : (await results.rows(t.leftOut)).find(({ role, name }) => role === "deaths" && placeFinder([name])(typed));
  if (left)
    throw new UserError(
      `${left.name} (line ${left.line} of source ${left.role}) was left out: ${left.reason}. "borrow" in the config can lend a place a life table.`,
    );
  return itemAt(places, names.indexOf(placeNamed(names, typed, "explain")));
}

/** Reads the source again, as the tables have the lines of each place's last day only. */
async function countLinesOn(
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

  const used = (await results.rows(t.usedRows)).filter((row) => row.role === role && row.place === place);
  const parts = partsOf(file.series.filter((series) => used.some(({ name }) => name === pathLabel(series))));
  const lines = partLines(parts, date, input === "cases" && !isOwnFile ? "cases" : "counts", file.daily);
  return lines.map((line) => ({ role, ...line }));
}
