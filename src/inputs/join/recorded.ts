// The share of each place's deaths that is taken to be recorded.

import { cellText, list, plural } from "../../common/format.ts";
import { warningOf } from "../../common/notice.ts";
import type { StageParams } from "../../config/types.ts";
import type { Row } from "../../engine/table.ts";
import type { places } from "../../tables/inputs.ts";
import { RECORDED } from "../kinds/rates.ts";
import { fileMatcher } from "../places/match.ts";
import { placeNamed } from "../places/named.ts";
import type { PlaceCounts } from "./counts.ts";
import type { Intake } from "./intake.ts";

type Share = Pick<Row<typeof places>, "recorded" | "recorded_source">;

const SETTING = 'the setting "recorded"';

/** A place's entry in the config comes first, then the file's, then the one factor for all. */
export async function recordedShares(
  known: readonly PlaceCounts[],
  intake: Intake,
  { recorded: setting, isRecordedGiven }: Pick<StageParams, "recorded" | "isRecordedGiven">,
): Promise<(place: string) => Share> {
  const names = known.map(({ place }) => place);
  const shares = new Map<string, Share>();
  const source = await intake.read("recorded", RECORDED);
  const [fallback, byPlace] = typeof setting === "number" ? [setting, {}] : [1, setting];
  if (source) {
    const { rows, file } = source;
    const find = fileMatcher(known, rows);
    for (const { name, within, line, value } of rows) {
      const found = find(name, within);
      if (found && value) shares.set(found, { recorded: value, recorded_source: `${file}, line ${line}` });
      else intake.leaveOut("recorded", { name, line }, found ? "no value" : "no such place among the deaths");
    }
    const unused = rows.filter(({ name, within, value }) => !(find(name, within) && value)).map(({ name }) => name);
    const elsewhere =
      intake.has("excessDeaths") && !isRecordedGiven
        ? "the method corrected takes the excess deaths"
        : `the share recorded is ${fallback}`;
    const notUsed = unused.length > 0 ? ` Rows not used: ${list(unused, 3)}.` : "";
    const message = `${file} corrects ${plural(shares.size, "place")}; elsewhere ${elsewhere}.${notUsed}`;
    intake.warn(warningOf("recorded-by-place", message, { file }));
  }
  for (const [typed, share] of Object.entries(byPlace))
    shares.set(placeNamed(names, typed, '"recorded"'), { recorded: share, recorded_source: SETTING });
  const most = Math.max(fallback, ...Object.values(byPlace));
  const overcounted = `A share recorded of ${most} says that deaths were overcounted. If 1 in ${most} was recorded, give ${cellText(1 / most)}.`;
  if (most > 1) intake.warn(warningOf("recorded-above-one", overcounted));
  if (most > 1)
    intake.warn(
      warningOf(
        "recorded-above-one",
        `A share recorded of ${most} says that deaths were overcounted. If 1 in ${most} was recorded, give ${cellText(1 / most)}.`,
      ),
    );
  return (place) => shares.get(place) ?? { recorded: fallback, recorded_source: isRecordedGiven ? SETTING : null };
}
