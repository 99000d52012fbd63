import { indexBy, unique, valueAt } from "../../common/collections.ts";
import { type Notice, PLAIN_WARNING } from "../../common/notice.ts";
import { LAST_BITS } from "../../engine/audit/diff.ts";
import { changes as namedChanges, valueChanges } from "../../engine/run/reasons.ts";
import { rows } from "../../engine/table.ts";
import type { Doubt } from "../../figures/doubts.ts";
import { addedUp, causesByPlace } from "./causes.ts";
import type { Changes, Pair, Revision } from "./changes.ts";
import { concernsOf } from "./concerns.ts";
import { renamingsIn } from "./renamings.ts";
import { changedSentences } from "./sentences.ts";
import type { Snapshot } from "./snapshot.ts";

const sizeOf = (pair: Pair<number>): number => Math.abs((pair.new ?? 0) - (pair.old ?? 0));
const hasMoved = (pair: Pair<number>): boolean =>
  (pair.old === null) !== (pair.new === null) || sizeOf(pair) > LAST_BITS * (pair.old ?? 0);

/** Without `before`, everything is new. */
export async function compareSnapshots(
  analysis: string,
  before: Snapshot | undefined,
  after: Snapshot,
): Promise<Changes> {
  const both = <T>(valueIn: (build: Snapshot) => T | null | undefined): Pair<T> => ({
    old: (before && valueIn(before)) ?? null,
    new: valueIn(after) ?? null,
  });
  const olds = indexBy(before?.summary ?? [], ({ place }) => place);
  const news = indexBy(after.summary, ({ place }) => place);
  const places = unique([...news.keys(), ...olds.keys()]).map((place) => ({
    place,
    deaths: { old: olds.get(place)?.deaths ?? null, new: news.get(place)?.deaths ?? null },
    infections: { old: olds.get(place)?.infections ?? null, new: news.get(place)?.infections ?? null },
  }));

  const sourceIn = (build: Snapshot | undefined, role: string): Snapshot["sources"][number] | undefined =>
    build?.sources.find((source) => source.role === role);
  const sources = [...indexBy([...(before?.sources ?? []), ...after.sources], ({ role }) => role).values()]
    .filter(({ role }) => sourceIn(before, role)?.sha256 !== sourceIn(after, role)?.sha256)
    .map(({ role, name, path }) => ({
      role,
      name,
      path,
      bytes: both((build) => sourceIn(build, role)?.bytes),
      ...((role === "deaths" || role === "confirmed") && {
        counts: both(({ counts }) => Array.from(counts.array(role)).filter((count) => count !== null).length),
      }),
    }));

  const knownFlags = new Set(before?.flags.map(({ place, flag }) => `${flag} ${place}`));
  const files = namedChanges(before?.files ?? {}, after.files).map(({ name }) => name);
  const tables = namedChanges(before?.tables ?? {}, after.tables).map(({ name }) => name);
  // A build records only the settings that some stage read.
  const shared = (own: Snapshot["settings"]): Snapshot["settings"] =>
    Object.fromEntries(
      Object.entries(own).filter(([key]) => before && key in before.settings && key in after.settings),
    );
  const settings = valueChanges("", shared(before?.settings ?? {}), shared(after.settings));
  const codeChanged = namedChanges(before?.code ?? {}, after.code).some((one) => one.before && one.after);
  const onlyCounts = settings.length === 0 && !codeChanged && sources.every(({ counts }) => counts);
  const renamings = before ? await renamingsIn(before, after) : [];
  const renamed = new Map(renamings.flatMap(({ place, newPlace }) => (newPlace ? [[place, newPlace] as const] : [])));
  const causes = causesByPlace(before, after, renamed, onlyCounts);

  const found = {
    analysis,
    changed: files.length + tables.length > 0,
    headline: both(({ headline }) => headline),
    group: after.total.group,
    deaths: both(({ total }) => total.deaths),
    infections: both(({ total }) => total.infections),
    lastDay: both(({ total }) => total.date),
    width: both(({ total }) =>
      total.infections_upper && total.infections_lower ? total.infections_upper / total.infections_lower : null,
    ),
    causes: addedUp([...causes.values()]),
    revisedPlaces: [...causes]
      .map(([place, { revisedCounts }]) => ({ place, deaths: revisedCounts.deaths }))
      .filter(({ deaths }) => deaths !== 0)
      .sort((a, b) => Math.abs(b.deaths) - Math.abs(a.deaths)),
    settings,
    codeChanged,
    doubts: Object.fromEntries(
      after.flags
        .filter(({ flag }) => DOUBT_OF_FLAG.has(flag))
        .map(({ place, flag }) => [place, valueAt(DOUBT_OF_FLAG, flag)]),
    ),
    renamings,
    vanishedPlaces: [...olds.keys()].filter((place) => !news.has(place)),
    newPlaces: [...news.keys()].filter((place) => !olds.has(place)),
    revisions: before && tables.includes("counts") ? revisionsOf(before, after) : [],
    newFlags: after.flags.filter(({ place, flag }) => !knownFlags.has(`${flag} ${place}`)),
    notices: after.notices.filter((notice) => isNew(notice, before?.notices ?? [])),
    sources,
    places: places
      .filter(({ deaths, infections }) => hasMoved(deaths) || hasMoved(infections))
      .sort((a, b) => sizeOf(b.infections) - sizeOf(a.infections)),
    sentences: changedSentences(before?.manuscripts ?? [], after.manuscripts),
    figures: files.flatMap((path) => /^figures\/(.+)\.svg$/.exec(path)?.[1] ?? []),
    tables,
  };
  return { ...found, toCheck: concernsOf(found, before, after) };
}

const DOUBT_OF_FLAG = new Map<string, Doubt>([
  ["doubtful-undercount", "doubtful"],
  ["uncertain-undercount", "uncertain"],
]);

/** A warning whose counts or lines have moved is still the same warning, unless it is about further places. */
function isNew({ code, file, places = [], message }: Notice, earlier: readonly Notice[]): boolean {
  if (earlier.some((other) => other.message === message)) return false;
  const alike = earlier.filter((other) => other.code === code && other.file === file && code !== PLAIN_WARNING);
  const known = new Set(alike.flatMap((other) => other.places ?? []));
  return alike.length === 0 || places.some((place) => !known.has(place));
}

/** A count that was missing and is now given is new data, not a revision. One that is gone is a revision. */
function revisionsOf(before: Snapshot, after: Snapshot): Revision[] {
  const now = indexBy(rows(after.counts), ({ place, date }) => date + place);
  // With `daily: false` a place has only its last day, so its earlier days are unknown and not gone.
  const hasEveryDay = now.size > after.summary.length;
  const places = new Set(after.summary.map(({ place }) => place));
  const revisions: Revision[] = [];
  for (const old of rows(before.counts)) {
    const { place, date } = old;
    const row = now.get(date + place);
    if (!row && !(hasEveryDay && places.has(place))) continue;
    for (const measure of ["deaths", "confirmed"] as const) {
      const count = row?.[measure] ?? null;
      if (old[measure] !== null && count !== old[measure])
        revisions.push({ place, date, measure, old: old[measure], new: count });
    }
  }
  return revisions.sort((a, b) => +(b.measure === "deaths") - +(a.measure === "deaths") || sizeOf(b) - sizeOf(a));
}
