import { compareText } from "../../common/collections.ts";
import { list, plural } from "../../common/format.ts";
import { fileWarning } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import type { Row } from "../../engine/table.ts";
import type { observedDeaths } from "../../tables/inputs.ts";
import { DEATHS_BY_AGE } from "../kinds/deaths-by-age.ts";
import { fileMatcher } from "../places/match.ts";
import type { PlaceCounts } from "./counts.ts";
import type { Intake } from "./intake.ts";

/** Deaths by age from their own source if it has the place, and otherwise from the file of deaths. */
export async function observedRows(
  counts: readonly PlaceCounts[],
  intake: Intake,
): Promise<Row<typeof observedDeaths>[]> {
  const profiles = new Map(counts.map(({ place, observed }) => [place, observed]));
  const file = await intake.read("deathsByAge", DEATHS_BY_AGE);
  if (file) {
    const find = fileMatcher(counts, file.places);
    const lastDays = new Map(counts.map(({ place, dates, last }) => [place, dates[last] as string]));
    const left: string[] = [];
    for (const { name, within, line, zeroed, profiles: all } of file.places) {
      const place = find(name, within);
      const usable = all.filter(({ groups }) => groups.some(({ count }) => count > 0));
      // The latest up to the place's last day, or else the first after it.
      const profile = usable.findLast(({ date }) => (date ?? "") <= (lastDays.get(place ?? "") ?? "")) ?? usable[0];
      if (place && profile) {
        profiles.set(place, profile.groups);
        if (zeroed > 0)
          intake.flag(place, "missing-as-zero", `${plural(zeroed, "empty cell")} of the deaths by age counted as zero`);
        if (profile.lacksOldest)
          intake.flag(place, "no-oldest-ages", `the ages end at ${(profile.groups.at(-1)?.age ?? 0) - 1}`);
        const rows = { name: `${name} on ${profile.date}`, line: profile.line, rows: profile.groups.length };
        if (profile.date) intake.use("deathsByAge", rows, place);
        continue;
      }
      const reason = place ? "no deaths" : "no such place among the deaths";
      const { groups = [] } = profile ?? all[0] ?? {};
      const deaths = sum(groups.map(({ count }) => count));
      intake.leaveOut("deathsByAge", { name, line, rows: groups.length, deaths }, reason);
      left.push(`${name} (line ${line}: ${reason})`);
    }
    if (left.length > 0) intake.warn(fileWarning("ages-left-out", file.file, undefined, `left out ${list(left, 3)}.`));
  }
  return [...profiles]
    .sort(([a], [b]) => compareText(a, b))
    .flatMap(([place, groups = []]) => groups.map(({ age, count }) => ({ place, age, deaths: count })));
}
