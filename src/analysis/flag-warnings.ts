import { entryOf, groupBy, type NonEmpty, unique } from "../common/collections.ts";
import { list, plural, whole } from "../common/format.ts";
import { hintFor, say } from "../common/message.ts";
import { type Notice, warningOf } from "../common/notice.ts";
import type { Row } from "../engine/table.ts";
import { type AnyMethod, corrects } from "../model/types.ts";
import type { flags } from "../tables/results.ts";
import type { scenarioFlags } from "../tables/sensitivity.ts";
import { FLAGS, flagClause, isGrave, TOO_LATE } from "./flags.ts";

type Flag = Row<typeof flags>;

const isImpossible = ({ flag }: Flag): boolean => Boolean(entryOf(FLAGS, flag)?.impossible);

const placesOf = (found: readonly Flag[]): string[] => unique(found.map(({ place }) => place));

/** Follows the word "for". It names at most three places. */
function clauseOf(found: NonEmpty<Flag>): string {
  const { showsDetail } = entryOf(FLAGS, found[0].flag) ?? {};
  const places = placesOf(found);
  const detail = showsDetail ? ` (${places.length > 1 ? `${found[0].place}: ` : ""}${found[0].detail})` : "";
  return `${list(places, 3)}, ${flagClause(found[0].flag)}${detail}`;
}

/** A warning for each kind of flag. Its code is the flag's name. */
export function noticesOfFlags(found: readonly Flag[]): Notice[] {
  const groups = groupBy(found, ({ flag }) => flag);
  return Object.keys(FLAGS).flatMap((flag) => {
    const group = groups.get(flag);
    if (!group) return [];
    return warningOf(flag, entryOf(TOO_LATE, flag) ?? `For ${clauseOf(group)}.`, { places: placesOf(group) });
  });
}

/** Flags that change what the total means name any place, and the others only the `shown` ones. */
export function flagNotices(found: readonly Flag[], shown: ReadonlySet<string>, method: AnyMethod): Notice[] {
  const isNamed = (row: Flag): boolean => shown.has(row.place) || isGrave(row.flag) || row.flag in TOO_LATE;
  const notices = noticesOfFlags(found.filter(isNamed));
  if (!corrects(method) && found.some((row) => isImpossible(row) && row.flag !== "outside-bounds")) {
    const corrected = hintFor("--method corrected", 'method: "corrected"');
    const message = say`Some results cannot be true. For estimates that are always possible, use ${corrected}.`;
    notices.push(warningOf("impossible-results", message));
  }
  const places = placesOf(found.filter((row) => !isNamed(row)));
  const others = `Table flags lists smaller doubts about ${plural(places.length, "place")} that the figures do not show.`;
  return places.length > 0 ? [...notices, warningOf("other-flags", others, { places })] : notices;
}

/** For a report that leads with some of its places. Their grave flags are named, and all the others take one line. */
export function leadingFlagNotices(found: readonly Flag[], leading: ReadonlySet<string>, method: AnyMethod): Notice[] {
  const isNamed = (row: Flag): boolean => leading.has(row.place) && (isGrave(row.flag) || row.flag in TOO_LATE);
  const others = found.filter((row) => !isNamed(row));
  const inside = placesOf(others.filter(({ place }) => leading.has(place)));
  const outside = others.filter(({ place }) => !leading.has(place));
  const impossible = placesOf(outside.filter(isImpossible)).length;
  const sentences = [
    inside.length > 0 && `Table flags has smaller doubts about ${list(inside, 3)}.`,
    outside.length > 0 &&
      `${inside.length > 0 ? "It also" : "Table flags"} lists ${plural(placesOf(outside).length, "place")} outside the leading group${impossible > 0 ? `, and for ${whole(impossible)} of those the estimate cannot be true` : ""}.`,
  ];
  const line = warningOf("other-flags", sentences.filter(Boolean).join(" "), { places: placesOf(others) });
  return [...flagNotices(found.filter(isNamed), leading, method), ...(others.length > 0 ? [line] : [])];
}

/** The same as plain text. */
export const flagWarnings = (...given: Parameters<typeof flagNotices>): string[] =>
  flagNotices(...given).map(({ message }) => message);

type ScenarioFlag = Row<typeof scenarioFlags>;

/** The flags that a scenario has and the main estimate of the same place has not. */
export function furtherFlags(all: readonly ScenarioFlag[]): ScenarioFlag[] {
  const keyOf = ({ place, flag }: ScenarioFlag): string => `${flag} ${place}`;
  const ofMain = new Set(all.filter(({ scenario }) => scenario === "main").map(keyOf));
  return all.filter((row) => !ofMain.has(keyOf(row)));
}

/** One kind of flag, under one or more scenarios. The `shown` places are named first. */
export function scenarioFlagNotice(found: NonEmpty<ScenarioFlag>, shown: readonly string[]): Notice {
  const scenarios = unique(found.map(({ scenario }) => scenario));
  const sorted = found.toSorted(
    (a, b) => +shown.includes(b.place) - +shown.includes(a.place),
  ) as NonEmpty<ScenarioFlag>;
  const message = `Under the scenario${scenarios.length > 1 ? "s" : ""} ${list(scenarios, 3)}, for ${clauseOf(sorted)}.`;
  return warningOf("scenario-flag", message, { places: placesOf(sorted) });
}
