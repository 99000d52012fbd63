// For a file of counts that was not understood: the flags that are most likely to make it so.
import { unique } from "../../../common/collections.ts";
import { shellWord } from "../../../common/escape.ts";
import { hintFor } from "../../../common/hints.ts";
import type { ReadOptions } from "../../../config/read-options.ts";
import { looksLikeDate } from "../../cells/dates.ts";
import { type Cell, textOf } from "../../cells/grid.ts";
import { periodNamed } from "../../cells/periods.ts";
import { findCountry, isAggregate } from "../../places/countries.ts";
import { kindNamed, MEASURE_WORDS, measureNamed, wordsOf } from "./count-columns.ts";
import { isCountryHeader, type Measure, rankOf } from "./known.ts";

interface Column {
  header: string;
  /** Its first values that are not empty. */
  values: string[];
}

const isNumber = (text: string): boolean => /^[-+]?[\d\s.,']+$/.test(text);
const isMostly = ({ values }: Column, test: (text: string) => boolean): boolean =>
  values.filter(test).length > values.length / 2;
const NOT_A_COUNT = /rate|per\b|per_|percent|%|share|anteil|ratio|incidence|smooth|average/i;
const NOT_A_PLACE = /sex|gender|age|alter|indicator|note|source|group|unit|type|status|continent|dataflow|freq|flag/i;

function best(columns: Column[], score: (column: Column) => number): Column | undefined {
  return columns.toSorted((a, b) => score(b) - score(a))[0];
}

function guessDate(columns: Column[]): Column | undefined {
  const isDate = (text: string): boolean => !/^\d{1,7}([.,]\d+)?$/.test(text) && looksLikeDate(text);
  const dates = columns.filter((column) => isMostly(column, isDate));
  const score = ({ header, values }: Column): number => unique(values).length + (/end/i.test(header) ? 0.5 : 0);
  return best(dates, score) ?? columns.find(({ header }) => periodNamed(header) || /date|datum/i.test(header));
}

function guessCount(numeric: Column[], measure: Measure): Column | undefined {
  const named = numeric.filter(({ header }) => measureNamed(header) === measure && !NOT_A_COUNT.test(header));
  const isTotal = (header: string): boolean => kindNamed(header) === "cumulative" || wordsOf(header).includes("sum");
  return best(named, ({ header }) => (/covid/i.test(header) ? 2 : 0) + Number(isTotal(header)) - header.length / 1000);
}

function guessPlace(words: Column[]): Column | undefined {
  const candidates = words.filter(({ header }) => !NOT_A_PLACE.test(header));
  const score = (column: Column): number =>
    (isMostly(column, (text) => text.length > 3) ? 4 : 0) +
    (isCountryHeader(column.header) || rankOf(column.header) !== undefined ? 2 : 0) +
    (unique(column.values).length > 1 ? 3 : 0);
  return best(candidates, score);
}

/** A sentence with a command line, and the same as a source's keys. */
export function guessFlags(
  file: string,
  measure: Measure,
  options: ReadOptions,
  header: Cell[],
  rows: Cell[][],
): string {
  const columns = header
    .map((cell, index) => ({
      header: textOf(cell),
      values: rows.map((row) => textOf(row[index])).filter((text) => text !== ""),
    }))
    .filter((column) => column.header !== "" && column.values.length > 0);
  const date = guessDate(columns);
  const others = columns.filter((column) => column !== date);
  const numeric = others.filter((column) => isMostly(column, isNumber));
  const words = others.filter((column) => isMostly(column, (text) => /\p{L}/u.test(text) && !looksLikeDate(text)));
  const place = options.place ? undefined : guessPlace(words);

  // Some files have one column of counts, and say in another what each row counts.
  const indicator = words.find(
    ({ header, values }) =>
      /indicator|measure|variable|type/i.test(header) ||
      values.some((text) => MEASURE_WORDS[measure].test(text) && text.length < 20),
  );
  const generic =
    indicator &&
    best(
      numeric.filter(({ header }) => /count|value|number/i.test(header)),
      ({ header }) => Number(kindNamed(header) === "cumulative"),
    );
  const count = guessCount(numeric, measure) ?? generic;
  const cases = measure === "deaths" ? guessCount(numeric, "cases") : undefined;
  const named = {
    place: place?.header,
    date: date?.header ?? "HEADER",
    [measure]: count?.header ?? "HEADER",
    ...(cases && { cases: cases.header }),
    ...options.columns,
  };

  const given = Object.entries(named).flatMap(([role, text]) => (text ? [[role, text] as const] : []));
  const flags = given.map(([role, text]) => `--${role}-column ${shellWord(text)}`);
  const keys = [`columns: { ${given.map(([role, text]) => `${role}: ${JSON.stringify(text)}`).join(", ")} }`];
  if (!named.place) {
    flags.unshift(`--place ${shellWord(options.place ?? "NAME")}`);
    keys.unshift(`place: ${JSON.stringify(options.place ?? "NAME")}`);
  }
  if (indicator && count && count === generic) {
    const value = indicator.values.find((text) => MEASURE_WORDS[measure].test(text)) ?? measure;
    flags.push(`--where ${shellWord(`${indicator.header}=${value}`)}`);
    keys.push(`where: { ${JSON.stringify(indicator.header)}: ${JSON.stringify(value)} }`);
  }
  const isRegions =
    place && !isMostly(place, (text) => isAggregate(text) || (text.length > 2 && findCountry(text) !== null));
  if (isRegions) flags.push("--borrow COUNTRY");

  const command = `demoscale estimate --${measure === "deaths" ? "deaths" : "confirmed"} ${shellWord(file)} ${flags.join(" ")}`;
  return `Best guess: ${hintFor(command, `${keys.join(", ")} on the source${isRegions ? ', and borrow: "COUNTRY"' : ""}`)}`;
}
