// Files of rates: IFRs by age, antibody surveys, and the share of deaths recorded.
import { itemAt, lastOf } from "../../common/collections.ts";
import { dayOf, isoOf } from "../../common/dates.ts";
import type { InputFile, ReadOptions } from "../../config/read-options.ts";
import { ifrProblem, MOST_RECORDED } from "../../model/requirements.ts";
import type { IfrGroup } from "../../model/types.ts";
import { isOpenEarly } from "../../model/ungroup-ifr.ts";
import { AGE_HEADERS, inAgeOrder, noteOpenEnds } from "../cells/ages.ts";
import { overlapIn } from "../reader/keys.ts";
import type { Kind } from "../reader/kind.ts";
import { type Noted, readAs } from "../reader/read.ts";
import { type Bounded, type NamedPlace, namedPlace, PLACES, withLimits } from "./named-places.ts";

const withPercent = (...headers: string[]): string[] =>
  headers.flatMap((header) => [header, `${header}_percent`, `${header}_pct`]);

type IfrFile = { groups: IfrGroup[]; line: number };

export const IFR: Kind<IfrFile> = {
  name: "ifr",
  headers: {
    age: AGE_HEADERS,
    ifr: withPercent("ifr", "central", "ifr_m", "both_m", "mean", "mode"),
    lower: withPercent("ifr_lower", "lower", "ifr_l", "both_l", "ifr_low", "low", "lower_95"),
    upper: withPercent("ifr_upper", "upper", "ifr_u", "both_u", "ifr_high", "high", "upper_95"),
  },
  keys: ["age"],
  values: ["ifr", "lower", "upper"],
  numbers: "rate",
  words: /ifr|fatal|l[eé]tali|median|estimate/i,
  sexes: "total",
  // A fraction above this is rarer than a percentage in disguise.
  most: 0.5,
  flags: ["unit"],

  finish(table) {
    const { sheet, at, groups: rows } = table;
    if (at.lower < 0)
      sheet.note(
        "no-ifr-limits",
        'there are no columns "ifr_lower" and "ifr_upper", so the bounds equal the estimate.',
      );
    const rates = rows.map((row) => {
      const [[line], { central, lower, upper }] = [row.lines, withLimits(table, row, 0)];
      if (typeof row.age === "string") return sheet.fail(line, at.age, "this is not an age group. Remove the row.");
      if (at.lower >= 0 && lower === null) sheet.fail(line, at.lower, "the value is missing. Fill it in.");
      return { age: row.age, line, central, lower: lower ?? central, upper: upper ?? central };
    });
    const sorted = inAgeOrder(sheet, rates, overlapIn(table));
    const groups: IfrGroup[] = sorted.map(({ age, line, ...interval }) => ({ age: age.from, ...interval }));
    const [last, { age, line }] = [lastOf(groups), lastOf(sorted)];
    // A last group from 80 is used for the oldest, however it is closed. One that reaches 89 is as good as open.
    if (age.from < 80 && age.to !== undefined && age.to < 89) last.lastAge = age.to;
    if ((age.to ?? 80) < 80) noteOpenEnds(sheet, sorted, "get IFRs that are extrapolated");
    const isFlat = `all ages from ${age.from} get the same IFR, so the IFRs do not vary within that group. If you have the rates of older groups, give them.`;
    if (isOpenEarly(last)) sheet.note("open-ifr-group", isFlat, line);
    const fault = ifrProblem(groups);
    if (fault) sheet.fail(itemAt(sorted, fault.index).line, at.ifr, fault.problem);
    return { groups, line: itemAt(rates, 0).line };
  },
};

/** Reads IFRs by age (`age,ifr,ifr_lower,ifr_upper`), in any grouping, and returns them as fractions. */
export const readIfr = (file: InputFile, options: ReadOptions = {}): Promise<Noted<IfrFile>> =>
  readAs(IFR, file, options);

export interface SurveyRound extends NamedPlace {
  line: number;
  /** The middle day of the round. */
  date: string;
  /** Fractions. The limits are null if the file gives none. */
  prevalence: Bounded;
}

const PREVALENCE = ["prevalence", "seroprevalence", "seroprev", "prevalence_percent"];

export const SURVEYS: Kind<{ rounds: SurveyRound[] }> = {
  name: "surveys",
  headers: {
    ...PLACES,
    start: ["start", "start_date", "date_start", "first_day", "from", "tmin", "date"],
    end: ["end", "end_date", "date_end", "last_day", "to", "tmax", "date"],
    prevalence: PREVALENCE,
    lower: [...PREVALENCE.map((header) => `${header}_lower`), "lower", "low"],
    upper: [...PREVALENCE.map((header) => `${header}_upper`), "upper", "high"],
  },
  keys: ["place", "start", "end"],
  values: ["prevalence", "lower", "upper"],
  time: "end",
  numbers: "rate",
  words: /pr[eéä]v|sero|positiv/i,
  most: 1,
  isList: true,
  sexes: "total",

  finish(table) {
    const { sheet, at, groups } = table;
    const rounds = groups.map((row) => {
      const [[line], prevalence] = [row.lines, withLimits(table, row, 0)];
      const [from, to] = [dayOf(itemAt(row.starts, 0)), dayOf(itemAt(row.times, 0))];
      if ((prevalence.upper ?? prevalence.central) > 1)
        sheet.fail(line, at.prevalence, "this is over 100%. Correct it.");
      if (to < from) sheet.fail(line, at.end, `the round ends before its start, ${isoOf(from)}. Correct it.`);
      return { ...namedPlace(row), line, date: isoOf(Math.floor((from + to) / 2)), prevalence };
    });
    return { rounds };
  },
};

/** The fraction of deaths recorded in each place, or its inverse. A missing value is null. */
export const RECORDED: Kind<{ rows: (NamedPlace & { line: number; value: number | null })[] }> = {
  name: "recorded",
  headers: { ...PLACES, recorded: ["recorded", "undercount ratio"] },
  keys: ["place"],
  values: ["recorded"],
  numbers: "rate",
  words: /record|undercount|complete/i,

  finish({ sheet, at, groups }) {
    const isInverse = /undercount/i.test(sheet.nameOf(at.recorded));
    const rows = groups.map((row) => {
      const [[written = null] = [], [line]] = [row.values.recorded, row.lines];
      if (written !== null && !(written > 1e-6))
        sheet.fail(line, at.recorded, "the value must be above zero. Correct it, or leave the cell empty.");
      if (!isInverse && (written ?? 0) > MOST_RECORDED)
        sheet.fail(line, at.recorded, `${written} looks like a percentage. Write a fraction, or add a percent sign.`);
      return { ...namedPlace(row), line, value: written && isInverse ? 1 / written : written };
    });
    return { rows };
  },
};
