// Which rows of a file of counts were used, and what to say of the others.
import { groupBy, itemAt, unique } from "../../common/collections.ts";
import { UserError } from "../../common/errors.ts";
import { list, plural } from "../../common/format.ts";
import { hintFor, say } from "../../common/message.ts";
import { warningOf } from "../../common/notice.ts";
import { extent, sum } from "../../common/statistics.ts";
import { pathLabel } from "../reader/levels.ts";
import { partsOf } from "./combine.ts";
import type { InputRows, Intake } from "./intake.ts";
import type { Located, Omission } from "./located.ts";

type Loss = InputRows & Omission;

const FOR_REGIONS = say`Correct any misspelt names. If they are regions, name their country with ${hintFor("--borrow", '"borrow"')}, or give them a life table.`;

/** Books every row as used or left out, and returns those left out. */
export function account(
  intake: Intake,
  role: string,
  rows: readonly Located[],
  kept: Set<string>,
  until: string | null,
): Loss[] {
  const counted = new Set(partsOf(rows.map(({ series }) => series)));
  return rows.flatMap(({ series, places, omission }) => {
    const last = series.counts.findLast(
      (count, day) => count !== null && (!until || itemAt(series.dates, day) <= until),
    );
    const deaths = role === "deaths" && counted.has(series) ? (last ?? null) : null;
    const booked = { name: pathLabel(series), line: extent(series.lines)[0], rows: series.rows, deaths };
    const used = places.filter(({ place }) => kept.has(place));
    for (const { place } of used) intake.use(role, booked, place);
    if (used.length > 0) return [];
    const why = omission ?? { kind: "no-count", reason: `no complete death count${until ? ` up to ${until}` : ""}` };
    intake.leaveOut(role, booked, why.reason);
    return [{ ...booked, ...why }];
  });
}

/** The names with the most deaths, and the reasons. */
export function describeLosses(lost: readonly Loss[]): string {
  const sorted = lost.toSorted((a, b) => (b.deaths ?? 0) - (a.deaths ?? 0));
  return `${list(unique(sorted.map(({ name }) => `"${name}"`)), 3)} (${list(unique(sorted.map(({ reason }) => reason)), 3)})`;
}

export function reportLosses(intake: Intake, file: string, lost: readonly Loss[], kept: number): void {
  if (lost.length === 0) return;
  if (kept === 0) {
    const fix = lost.every(({ kind }) => kind === "no-count")
      ? "Fill in the empty counts, with 0 where there were no deaths."
      : FOR_REGIONS;
    const [line] = extent(lost.map((rows) => rows.line));
    const message = say`${file}, from line ${String(line)}: no place can be estimated: ${describeLosses(lost)}. ${fix}`;
    throw new UserError(message, "bad-file", { file, line });
  }
  for (const [code, same] of groupBy(lost, ({ kind }) =>
    kind === "overlap" ? "totals-left-out" : "deaths-left-out",
  )) {
    const deaths = plural(sum(same.map((rows) => rows.deaths ?? 0)), "death");
    const advice = same.some(({ kind }) => kind === "unknown-place") ? say` ${FOR_REGIONS}` : "";
    const message = say`Left out ${deaths} in ${describeLosses(same)}. Table left_out lists them.${advice}`;
    intake.warn(warningOf(code, message, { file, line: same[0].line, places: unique(same.map(({ name }) => name)) }));
  }
}
