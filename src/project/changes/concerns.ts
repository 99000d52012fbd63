// What a co-author should check before merging: only what is new, and large enough to change the decision.

import { ENOUGH_DEATHS, FLAGS, flagClause, isGrave, TOO_LATE } from "../../analysis/flags.ts";
import { groupBy, indexBy } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { list, percent, plural, signed, whole } from "../../common/format.ts";
import { spelled } from "../../common/message.ts";
import { type Notice, wordingOf } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import { SAVED_READING, savedKeys } from "../../config/read-options.ts";
import type { Changes } from "./changes.ts";
import type { Renaming } from "./renamings.ts";
import type { Snapshot } from "./snapshot.ts";

/** The share of the leading group's deaths or infections from which a place's trouble counts. */
const WEIGHTY = 0.01;

/** Flags come and go with new days, so they count only where they touch this much of the estimate. */
const WEIGHTY_FLAG = 0.1;

/** A revision is large for its own place from this share of its deaths, unless those are few. */
const LARGE_REVISION = 0.1;

type Found = Omit<Changes, "toCheck">;

export function concernsOf(changes: Found, before: Snapshot | undefined, after: Snapshot): string[] {
  const { renamings, vanishedPlaces, sources, lastDay } = changes;
  const vanished = vanishedPlaces.filter((place) => !renamings.some((one) => one.place === place));
  return [
    ...renamings.map((one) => renamingText(one, sources.find(({ role }) => role === "confirmed")?.path)),
    vanished.length > 0 && `${plural(vanished.length, "place")} vanished: ${list(vanished, 10)}.`,
    ...sources.map(
      ({ path, bytes: { old, new: now } }) =>
        old !== null &&
        now !== null &&
        now < old * (1 - WEIGHTY) &&
        `The file ${path} shrank from ${whole(old)} to ${whole(now)} bytes.`,
    ),
    (lastDay.new ?? "") < (lastDay.old ?? "") && `The data now end earlier, on ${longDate(lastDay.new ?? "")}.`,
    ...largeRevisions(changes),
    ...weightyNotices(changes, before?.notices ?? [], after).map((notice) => spelled(wordingOf(notice), "config")),
    ...weightyFlags(changes, after),
  ].filter((item) => item !== false);
}

function renamingText({ place, to, newPlace, file, reading }: Renaming, cases: string | undefined): string {
  const also = cases ? ` (and into ${cases}${SAVED_READING}, if the cases were renamed too)` : "";
  const effect = newPlace ? "" : " That name is not known, so its deaths are left out.";
  return `${place} was renamed: "${to}" has the same past counts.${effect} To go on under the old name, put this into ${file}${also}: { ${savedKeys(reading)} }`;
}

function largeRevisions({ revisedPlaces, places, deaths }: Found): (string | false)[] {
  const counts = indexBy(places, ({ place }) => place);
  const isLarge = (change: number, of: number | null | undefined, share: number): boolean =>
    Math.abs(change) >= share * (of ?? 0);
  const revised = revisedPlaces.filter(
    ({ place, deaths: change }) =>
      isLarge(change, deaths.old, WEIGHTY) ||
      (Math.abs(change) >= ENOUGH_DEATHS && isLarge(change, counts.get(place)?.deaths.old, LARGE_REVISION)),
  );
  const fallen = places.filter(({ place, deaths: own }) => {
    const fall = (own.old ?? 0) - (own.new ?? Infinity);
    return fall > 0 && isLarge(fall, deaths.old, WEIGHTY) && !revised.some((one) => one.place === place);
  });
  const named = revised.map(({ place, deaths: change }) => `${place} (${signed(change)})`);
  const fell = fallen.map(({ place }) => place);
  return [
    named.length > 0 && `There is a large revision of past deaths in ${list(named, 10)}.`,
    fell.length > 0 && `The total of deaths fell in ${list(fell, 10)}.`,
  ];
}

/** These only repeat the flags, which are weighed by themselves. */
const isOfFlags = (code: string): boolean =>
  (code in FLAGS && !(code in TOO_LATE)) ||
  ["other-flags", "scenario-flag", "impossible-results", "quotes-flagged"].includes(code);

function weightyNotices(
  { notices, renamings }: Found,
  earlier: Notice[],
  { summary, leftOut, total }: Snapshot,
): Notice[] {
  const deathsIn = new Map([
    ...leftOut.map(({ name, deaths }) => [name, deaths ?? 0] as const),
    ...summary.map(({ place, deaths }) => [place, deaths] as const),
  ]);

  return notices.filter(({ code, places }) => {
    if (isOfFlags(code)) return false;
    const told = new Set([
      ...earlier.flatMap((one) => (one.code === code && one.places) || []),
      ...renamings.map(({ to }) => to),
    ]);
    const further = places?.filter((name) => !told.has(name)).map((name) => deathsIn.get(name) ?? 0);
    return !further || sum(further) >= WEIGHTY * total.deaths;
  });
}

function weightyFlags({ newFlags }: Found, { summary, members, total }: Snapshot): string[] {
  const counted = new Set(members);
  const infections = new Map(summary.map(({ place, infections }) => [place, counted.has(place) ? infections : 0]));
  const inOrder = newFlags
    .filter(({ flag }) => isGrave(flag))
    .sort((a, b) => (infections.get(b.place) ?? 0) - (infections.get(a.place) ?? 0));
  return [...groupBy(inOrder, ({ flag }) => flag)].flatMap(([flag, own]) => {
    const places = own.map(({ place }) => place);
    const share = sum(places.map((place) => infections.get(place) ?? 0)) / total.infections;
    return share >= WEIGHTY_FLAG
      ? `For ${list(places, 5)}, with ${percent(share)} of the estimate, ${flagClause(flag)}. This is new.`
      : [];
  });
}
