// The sources that the model is compared with. No estimate depends on them.

import { entryOf, groupBy, itemAt, mustExist, type NonEmpty, unique } from "../../common/collections.ts";
import { fileError, UserError } from "../../common/errors.ts";
import { list, plural } from "../../common/format.ts";
import { fileWarning, warningOf } from "../../common/notice.ts";
import { sum } from "../../common/statistics.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS, regroup } from "../../model/ages.ts";
import type { nationalAges, profileDeaths, surveys, trueInfections } from "../../tables/inputs.ts";
import { type ListedRow, NATIONAL_AGES, PROFILES, TRUE_INFECTIONS } from "../kinds/lists.ts";
import { SURVEYS } from "../kinds/rates.ts";
import { fileMatcher, type KnownPlace } from "../places/match.ts";
import type { Demography } from "./demography.ts";
import type { InputRows, Intake } from "./intake.ts";

const booked = (rows: NonEmpty<ListedRow>): InputRows => ({
  name: rows[0].place,
  line: rows[0].line,
  rows: rows.length,
});

/** Appendix 3: the both-sex profiles of the chosen populations that have no gap and some deaths at 80+. */
export async function profileRows(
  intake: Intake,
  { findPopulation }: Demography,
  chosen: Record<string, string>,
): Promise<Row<typeof profileDeaths>[]> {
  const { rows: all, file } = (await intake.read("deathProfiles", PROFILES)) ?? {};
  if (!all) return [];
  const stray = Object.entries(chosen).find(
    ([name, country]) => !all.some(({ place }) => place === name) || !findPopulation(country),
  );
  if (stray)
    throw new UserError(
      `"profilePlaces" has ${stray.join(": ")}. The first must be a Country of ${file}, and the second must have a population.`,
      "bad-file",
      { file },
    );

  const profiles = groupBy(all, ({ label }) => `${label("profile")}|${label("sex") === "b"}`);
  const used: Row<typeof profileDeaths>[] = [];
  for (const rows of profiles.values()) {
    const [{ place: name, label }] = rows;
    const [profile, bothSexes] = [label("profile"), label("sex") === "b"];
    const place = findPopulation(entryOf(chosen, name) ?? "");
    const byAge = rows.map((row) => ({ age: row.age, count: row.value ?? 0 })).sort((a, b) => a.age - b.age);
    const deaths = regroup(byAge);
    const leaveOut = (reason: string): void => intake.leaveOut("deathProfiles", booked(rows), reason);

    if (!place) leaveOut("not in profilePlaces");
    else if (!bothSexes) leaveOut("one sex only");
    else if (hasGap(rows)) leaveOut("has a gap");
    else if (deaths.at(-1) === 0) leaveOut("no deaths at 80+");
    else used.push(...AGE_GROUPS.map((age, group) => ({ profile, place, age, deaths: itemAt(deaths, group) })));
  }
  return used;
}

const hasGap = (rows: readonly ListedRow[]): boolean =>
  rows.some(({ value }) => value === null) || !AGE_GROUPS.every((age) => rows.some((row) => row.age === age));

/** The rounds whose place is a country with a life table, or a region among the deaths. */
export async function surveyRows(
  intake: Intake,
  { findLifeTable }: Demography,
  places: readonly KnownPlace[],
  role = "surveys",
): Promise<Row<typeof surveys>[]> {
  const { rounds = [], file = "" } = (await intake.read(role, SURVEYS)) ?? {};

  const match = fileMatcher(places, rounds);
  const used: Row<typeof surveys>[] = [];
  const firstLines = new Map<string, number>();
  const left: { name: string; line: number; reason: string }[] = [];
  for (const { name, within, line, date, prevalence } of rounds) {
    const place = match(name, within) ?? (within ? undefined : findLifeTable(name));
    if (place && prevalence.central > 0) {
      const limits = { survey_lower: prevalence.lower, survey_upper: prevalence.upper };
      const key = JSON.stringify([place, date, prevalence]);
      const repeated = `this round repeats the one on line ${firstLines.get(key)}, and would count twice. Remove one of them.`;
      if (firstLines.has(key) && role === "calibration") throw fileError(file, line, repeated);
      if (firstLines.has(key)) intake.warn(fileWarning("repeated-round", file, line, repeated));
      else firstLines.set(key, line);
      used.push({ line, place, date, survey: prevalence.central, ...limits });
      continue;
    }
    const reason = place ? "a result of zero" : "no such place among the deaths";
    intake.leaveOut(role, { name, line }, reason);
    left.push({ name, line, reason });
  }

  for (const [reason, group] of groupBy(left, (round) => round.reason)) {
    const names = group.map(({ name, line }) => `"${name}" on line ${line}`);
    const message = `${file}: left out ${plural(group.length, "survey round")} of ${list(names, 3)} (${reason}).`;
    const about = { file, line: group[0].line, places: unique(group.map(({ name }) => name)) };
    intake.warn(warningOf("rounds-left-out", message, about));
  }
  return used;
}

export async function nationalAgeRows(
  intake: Intake,
  { findLifeTable }: Demography,
): Promise<Row<typeof nationalAges>[]> {
  const all = (await intake.read("nationalAges", NATIONAL_AGES))?.rows ?? [];
  return [...groupBy(all, ({ place }) => place)].flatMap(([name, rows]) => {
    const place = findLifeTable(name);
    const isNational = rows[0].label("region") === "nat";
    if (!place || !isNational) {
      intake.leaveOut("nationalAges", booked(rows), isNational ? "no life table" : "not national");
      return [];
    }
    return [...groupBy(rows, ({ age }) => age)]
      .sort(([a], [b]) => a - b)
      .map(([age, sexes]) => ({ place, age, deaths: sum(sexes.map(({ value }) => value ?? 0)) }));
  });
}

export async function truthRows(intake: Intake): Promise<Row<typeof trueInfections>[]> {
  return ((await intake.read("truth", TRUE_INFECTIONS))?.rows ?? []).map(({ place, value }) => ({
    place,
    true_infections: mustExist(value, `the true infections of ${place}`),
  }));
}
