import { itemAt } from "../../common/collections.ts";
import { headersOf, type InputFile, optionHint, type ReadOptions } from "../../config/read-options.ts";
import { ifrProblem } from "../../model/requirements.ts";
import { eachLimit, type IfrGroup, type Interval } from "../../model/types.ts";
import { AGE_HEADERS, type AgeSpan, inAgeOrder, noteOpenEnds, readAge } from "../cells/ages.ts";
import { textOf } from "../cells/grid.ts";
import { numberReader, required } from "../cells/numbers.ts";
import { openSheet } from "../cells/open-sheet.ts";

const withPercent = (...headers: string[]): string[] =>
  headers.flatMap((header) => [header, `${header}_percent`, `${header}_pct`]);

const HEADERS: Interval<string[]> = {
  central: withPercent("ifr", "central", "ifr_m", "both_m", "mean", "mode"),
  lower: withPercent("ifr_lower", "lower", "ifr_l", "both_l", "ifr_low", "low", "lower_95"),
  upper: withPercent("ifr_upper", "upper", "ifr_u", "both_u", "ifr_high", "high", "upper_95"),
};

/** A fraction this high is rarer than a percentage in disguise, so the unit must then be stated. */
const DOUBTFUL_FRACTION = 0.5;

/** Reads IFRs by age (`age,ifr,ifr_lower,ifr_upper`), in any grouping, and returns them as fractions. */
export async function readIfr(
  file: InputFile,
  options: ReadOptions = {},
): Promise<{ groups: IfrGroup[]; line: number; notes: string[] }> {
  const sheet = await openSheet(file, options, {
    matches: (has) =>
      has(...headersOf(options, "age", AGE_HEADERS)) && has(...headersOf(options, "ifr", HEADERS.central)),
    description: 'the columns "age,ifr" and, for an interval, "ifr_lower,ifr_upper".',
  });
  const age = sheet.column("age", AGE_HEADERS);
  const found = eachLimit((limit) => sheet.column(limit === "central" ? "ifr" : limit, HEADERS[limit]));
  if (found.lower < 0 !== found.upper < 0) {
    sheet.fail(
      sheet.headerLine,
      Math.max(found.lower, found.upper),
      'this limit has no partner. Give both "ifr_lower" and "ifr_upper", or neither.',
    );
  }
  if (found.lower < 0)
    sheet.notes.push(
      `${file.name} has no columns "ifr_lower" and "ifr_upper", so the bounds equal the central estimate.`,
    );
  const columns = eachLimit((limit) => (found[limit] < 0 ? found.central : found[limit]));
  const unit = options.unit ?? (/%|percent|pct/i.test(textOf(sheet.header[found.central])) ? "percent" : undefined);
  const number = required(sheet, numberReader(sheet, Object.values(columns), "rate"));

  const rows: { age: AgeSpan; line: number; rates: Interval }[] = [];
  sheet.each((cells, line) => {
    const rates = eachLimit((limit) => {
      const value = number(cells, line, columns[limit]);
      // Rounding off the last bits makes 0.07% exactly the number 0.0007.
      if (unit === "percent" || textOf(cells[columns[limit]]).endsWith("%"))
        return Number((value / 100).toPrecision(15));
      if (value > (unit ? 1 : DOUBTFUL_FRACTION)) {
        sheet.fail(
          line,
          columns[limit],
          `${value} looks like a percentage, and fractions are expected. Use ${optionHint("unit", "percent", "fraction")}.`,
        );
      }
      return value;
    });
    rows.push({ age: readAge(sheet, cells, line, age), line, rates });
  });

  const sorted = inAgeOrder(sheet, age, rows, { values: Object.values(columns) });
  // A last group from 80 serves the oldest, however it is closed.
  if ((sorted.at(-1)?.age.to ?? 80) < 80) noteOpenEnds(sheet, sorted, "get IFRs that are extrapolated");
  const groups = sorted.map((row) => ({ age: row.age.from, ...row.rates }));
  const fault = ifrProblem(groups);
  if (fault) sheet.fail(itemAt(sorted, fault.index).line, columns.central, fault.problem);
  return { groups, line: itemAt(rows, 0).line, notes: sheet.notes };
}
