// The sheets of the methods `corrected` and `calibrated`.

import { itemAt, unique } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { dayOf } from "../../common/dates.ts";
import { list, percent } from "../../common/format.ts";
import { square } from "../../common/maths.ts";
import type { Row } from "../../engine/table.ts";
import { MODEL_ERROR, PERCENTILES } from "../../model/corrected.ts";
import type { Interval } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import type { CitedCount } from "../../tables/correction.ts";
import * as t from "../../tables/index.ts";
import { intervalOf } from "../../tables/intervals.ts";
import type { Book } from "./book.ts";
import { fileOf, LIMIT_WORDS } from "./book.ts";
import type { Counts, PerDeath } from "./estimates.ts";
import { addResults, infectionsSheet } from "./estimates.ts";
import type { Formula, Operand, Ref } from "./formula.ts";
import { formula } from "./formula.ts";
import type { Column } from "./sheet.ts";
import { positions } from "./sheet.ts";

function perDeathSheet(book: Book, first: PerDeath): Column {
  const words = [
    "Infections for each death",
    "k = the geometric mean over the choices of IFR set and mapping",
    "The sheets before work out the first choice. The others are made in the same way.",
  ];
  const sheet = book.sheet("Per death", words, book.places);
  sheet.add("Place", (row) => row.place);
  const choices = book.settings.choices.map(({ ifr: ifr_set, mapping }, choice) => {
    const stored = ({ place }: { place: string }): number | null =>
      book.find(t.pooledChoices, { place, ifr_set, mapping })[0]?.per_death ?? null;
    const heading = `${ifr_set}, mapping ${mapping}`;
    return choice === 0
      ? sheet.add(heading, (_, at) => first(at, "central"), "number", stored)
      : sheet.add(heading, (row) => ({ taken: stored(row) }), "number");
  });
  const all = (at: number): Ref => ({
    ...itemAt(choices, 0)(at),
    address: choices.map((column) => column(at).address).join(","),
    value: choices.map((column) => column(at).value as Value),
  });
  return sheet.add(
    "k",
    (_, at) => formula`GEOMEAN(${all(at)})`,
    "number",
    ({ place }) => book.find(t.perDeath, { place })[0]?.per_death ?? null,
  );
}

function undercountSheet(book: Book, counts: Counts): { factor: Interval<Column>; sd: Column } {
  const words = [
    "Unrecorded deaths",
    "U = max(1, excess deaths ÷ R), and s = ln(upper U ÷ lower U) ÷ 3.92. Without excess deaths, U = 1 ÷ B.",
    "R is the recorded deaths on the day of the excess deaths. Between two counts it lies on a straight line.",
  ];
  const rows = book
    .find(t.undercount, { place: book.places.map(({ place }) => place) })
    .map((row) => ({ ...row, from: JSON.parse(row.recorded_from ?? "[]") as CitedCount[] }));
  const sheet = book.sheet("Undercount", words, rows);
  const placeAt = positions(book.places, (row) => row.place);
  sheet.add("Place", (row) => row.place);
  sheet.add("Excess deaths of", (row) => row.excess_of);
  sheet.add("On", (row) => row.date);
  const excess = eachLimit((limit) =>
    sheet.add(
      `Excess deaths${LIMIT_WORDS[limit]}`,
      (row) => ({ input: intervalOf(row, "excess")[limit] ?? row.excess }),
      "people",
    ),
  );
  const [before, after] = ["Recorded deaths", "The next count, if R lies between"].map((heading, which) =>
    sheet.add(
      heading,
      ({ from, excess_of, recorded_role }) => {
        const at = placeAt(excess_of ?? "");
        return from[which] && recorded_role === "deaths" && from[which].date === book.places[at]?.date
          ? counts.deaths(at)
          : { input: from[which]?.deaths ?? null };
      },
      "people",
    ),
  ) as [Column, Column];
  const recorded = sheet.add(
    "R",
    ({ from: [first, next], date }, at) => {
      if (!first || !next) return first ? before(at) : null;
      const [passed, apart] = [date ?? "", next.date].map((day) => dayOf(day) - dayOf(first.date)) as [number, number];
      return formula`${before(at)}+(${after(at)}-${before(at)})*${passed}/${apart}`;
    },
    "people",
    (row) => row.recorded_deaths,
  );
  const factor = eachLimit((limit) =>
    sheet.add(
      `U${LIMIT_WORDS[limit]}`,
      (row, at) =>
        row.basis === "excess"
          ? formula`MAX(1,${excess[limit](at)}/MAX(1,${recorded(at)}))`
          : formula`1/${counts.recorded(at)}`,
      "number",
      (row) => intervalOf(row, "undercount")[limit],
    ),
  );
  const sd = sheet.add(
    "s",
    (_, at) => formula`LN(${factor.upper(at)}/${factor.lower(at)})/3.92`,
    "number",
    (row) => row.undercount_sd,
  );

  sheet.add("The excess deaths are in", (row) =>
    row.excess_lines ? `${fileOf(book.find, "excessDeaths")}, ${row.excess_lines}` : null,
  );
  sheet.add("The recorded deaths are in", ({ from, recorded_role }) =>
    from[0] ? `${fileOf(book.find, recorded_role)}, ${list(unique(from.map(({ lines }) => lines ?? "")))}` : null,
  );
  return { factor, sd };
}

const TRUNCATION = [
  "A percentile p is median × exp(sd × z). With the ends a = ln(C ÷ median) ÷ sd and b = ln(N ÷ median) ÷ sd, Φ(z) = (1 − p) Φ(a) + p Φ(b).",
  "The formulas work in the far tail, where a spreadsheet keeps its digits. An unknown end is 40 standard deviations away.",
];

export function correctedSheet(book: Book, counts: Counts, first: PerDeath): Interval<Column> {
  const [k, { factor, sd: s }] = [perDeathSheet(book, first), undercountSheet(book, counts)];
  const { deaths, confirmed, population } = counts;
  const equation = book.settings.calibrated
    ? "ln(I) is normal, with the median A × the survey's factor, where A = D × k × min(U, 1.5) + max(0, U − 1.5) × spread. No formula redoes the survey's fit."
    : "ln(I) is normal, with the median D × U × k and the variance 0.7² + s² + 1 ÷ D";
  const sheet = infectionsSheet(book, [equation, ...TRUNCATION]);
  const plain = (at: number): Formula => formula`${deaths(at)}*${factor.central(at)}*${k(at)}`;
  let medianAt = plain;
  let varianceAt = (at: number): Operand => formula`${MODEL_ERROR}*${MODEL_ERROR}+${s(at)}*${s(at)}`;

  if (book.settings.calibrated) {
    const fitOf = ({ place }: { place: string }): Row<typeof t.calibration> =>
      itemAt(book.find(t.calibration, { place }), 0);
    const spread = sheet.add(
      "Spread: its share of the country's R × k",
      (row) => ({ taken: fitOf(row).spread }),
      "people",
    );
    const prior = sheet.add(
      "A, before the survey",
      (row, at) =>
        fitOf(row).spread === null
          ? plain(at)
          : formula`${deaths(at)}*${k(at)}*MIN(${factor.central(at)},1.5)+MAX(0,${factor.central(at)}-1.5)*${spread(at)}`,
      "people",
      (row) => fitOf(row).prior,
    );
    const survey = sheet.add("The survey's factor", (row) => ({ taken: fitOf(row).survey_factor }), "number");
    const left = sheet.add(
      "Variance after the survey, without 1 ÷ D",
      (row) => ({ taken: row.deaths > 0 ? square(fitOf(row).sd ?? 0) - 1 / row.deaths : square(MODEL_ERROR) }),
      "number",
    );
    [medianAt, varianceAt] = [(at) => formula`${prior(at)}*${survey(at)}`, left];
  }

  const ifDeaths = (at: number, value: Operand, otherwise: Operand = 0): Formula =>
    formula`IF(${deaths(at)}>0,${value},${otherwise})`;
  const median = sheet.add("Median before truncation", (_, at) => medianAt(at), "people");
  const sd = sheet.add("sd", (_, at) => ifDeaths(at, formula`SQRT(${varianceAt(at)}+1/${deaths(at)})`), "number");
  const most = (at: number, people: Operand): Operand =>
    population(at).value === null ? people : formula`MIN(${people},${population(at)})`;
  const least = (at: number): Operand => (confirmed(at).value ? most(at, confirmed(at)) : 0);
  const end = (at: number, people: Operand): Formula => ifDeaths(at, formula`LN(${people}/${median(at)})/${sd(at)}`);
  const a = sheet.add("a", (_, at) => (confirmed(at).value ? end(at, least(at)) : formula`-40`), "number");
  const b = sheet.add(
    "b",
    (_, at) => (population(at).value === null ? formula`40` : end(at, population(at))),
    "number",
  );
  const side = sheet.add("Tail: 1 is the lower", (_, at) => formula`IF(${b(at)}<0,1,-1)`);
  return addResults(sheet, counts, (bound) => {
    const p = PERCENTILES[bound];
    const z = sheet.add(
      `z at ${percent(p)}`,
      (_, at) =>
        formula`IF(${a(at)}>35,${a(at)},IF(${b(at)}<-35,${b(at)},${side(at)}*NORMSINV((1-${p})*NORMSDIST(${side(at)}*${a(at)})+${p}*NORMSDIST(${side(at)}*${b(at)}))))`,
      "number",
    );
    return (_, at) =>
      ifDeaths(at, formula`${median(at)}*EXP(${sd(at)}*${z(at)})`, bound === "upper" ? formula`""` : least(at));
  });
}
