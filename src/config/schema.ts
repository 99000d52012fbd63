import { mapValues } from "../common/collections.ts";
import { FLAG, listOf, NAME, objectOf, recordOf } from "../engine/schema.ts";
import { MOST_RECORDED } from "../model/requirements.ts";
import { ALL_METHODS, MAPPINGS, SPLITS } from "../model/types.ts";
import { COLUMN_ROLES, READ_CHOICES, type ReadOptions } from "./read-options.ts";
import { type AnalysisConfig, FIGURE_FORMATS, type ScenarioChange, SOURCE_ROLES } from "./types.ts";

const text = { type: "string", minLength: 1 };
const date = { type: "string", pattern: "^\\d{4}-\\d{2}-\\d{2}$", description: "a date as YYYY-MM-DD" };
const factor = {
  exclusiveMinimum: 0,
  maximum: MOST_RECORDED,
  description: `a fraction such as 0.5, above 0 and at most ${MOST_RECORDED}`,
};

const days = (minimum: number, maximum: number): object => ({
  type: "number",
  minimum,
  maximum,
  description: `a number of days, from ${minimum} to ${maximum}`,
});

const each = (keys: readonly string[], value: object): object =>
  objectOf(Object.fromEntries(keys.map((key) => [key, value])));
const named = (value: object): object => ({ ...recordOf(value), propertyNames: NAME });
const orNull = <T extends { type: string }>(schema: T): object => ({ ...schema, type: [schema.type, "null"] });

const reading: Record<keyof ReadOptions, object> = {
  columns: each(COLUMN_ROLES, text),
  place: text,
  where: recordOf({ type: ["string", "array"], items: { type: "string" }, description: "text, or a list of texts" }),
  groupBy: text,
  encoding: text,
  sheet: text,
  headerRows: listOf({ type: "integer", minimum: 1, description: "the number of a line" }),
  rename: recordOf(recordOf({ type: "string" })),
  sum: listOf(text),
  ignore: listOf(text),
  totals: listOf(text),
  ...(mapValues(READ_CHOICES, (choices) => ({ enum: choices })) as Record<keyof typeof READ_CHOICES, object>),
};

export const READING_SCHEMA = objectOf(reading);

const described = {
  credit: text,
  licence: text,
  year: { type: "integer", minimum: 1000, maximum: 9999, description: "a year of four digits" },
  ...reading,
};

const oneOrMore = (value: object): object => ({
  if: { type: "array" },
  // biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
  then: { type: "array", items: value, minItems: 1, uniqueItems: true },
  else: value,
});

const address = { type: "string", pattern: "^https?://\\S+$", description: "an http or https address" };

const pinned = {
  path: {
    type: "string",
    pattern: "^(?!.*(^|/)\\.\\.(/|$))[^/\\\\:][^\\\\:]*$",
    description: "a relative path without ..",
  },
  url: oneOrMore(address),
  sha256: {
    type: "string",
    pattern: "^([0-9a-f]{64})?$",
    description: '64 hexadecimal digits, which "demoscale pin" records',
  },
};

const source = {
  type: "object",
  if: { properties: { file: true }, required: ["file"] },
  // biome-ignore lint/suspicious/noThenProperty: a JSON Schema keyword
  then: objectOf({ file: text, from: address, ...described }),
  else: objectOf({ ...pinned, ...described }, ["path"]),
};

const lag = { type: "integer", minimum: 0, maximum: 365, description: "a whole number of days, from 0 to 365" };

const scenario: Record<keyof ScenarioChange, object> = {
  method: oneOrMore({ enum: ALL_METHODS }),
  mapping: oneOrMore({ enum: MAPPINGS }),
  split: oneOrMore({ enum: SPLITS }),
  ifr: oneOrMore(text),
  reference: oneOrMore(text),
  recorded: oneOrMore({ type: "number", ...factor }),
  lag: oneOrMore(lag),
};

const analysis: Record<keyof AnalysisConfig, object> = {
  title: text,
  sources: each(SOURCE_ROLES, text),
  extraSources: { ...listOf(text), uniqueItems: true },
  method: { enum: ALL_METHODS },
  mapping: { enum: MAPPINGS },
  split: { enum: SPLITS },
  ifr: text,
  reference: orNull(text),
  compareIfr: listOf(objectOf({ ifr: text, reference: text }, ["ifr"])),
  lag,
  scenarios: {
    type: "object",
    propertyNames: {
      type: "string",
      pattern: "^[\\p{L}\\d][\\p{L}\\d_.-]*$",
      description: "letters, digits, ., - and _",
    },
    additionalProperties: objectOf(scenario),
  },
  manuscript: oneOrMore({
    type: ["string", "null"],
    pattern: "\\.(md|qmd|markdown|tex)$",
    description: "a file that ends in .md, .qmd or .tex",
  }),
  numbering: { enum: ["sequential", "paper"] },
  delay: objectOf({ mean: days(5, 120), sd: days(1, 60) }, ["mean", "sd"]),
  date: orNull(date),
  daily: FLAG,
  top: { type: "integer", minimum: 1, description: "a whole number, 1 or more" },
  places: orNull({ type: "array", items: text, minItems: 1 }),
  groups: { type: "object", propertyNames: text, additionalProperties: { ...listOf(text), minItems: 1 } },
  headline: text,
  recorded: { type: ["number", "object"], ...factor, additionalProperties: { type: "number", ...factor } },
  borrow: { type: ["string", "object", "null"], additionalProperties: text },
  lifeTablePeriod: text,
  populationYear: { type: "integer" },
  profilePlaces: recordOf(text),
  localSurveys: listOf(
    objectOf(
      {
        name: text,
        place: text,
        date,
        prevalence: { type: "number", ...factor, maximum: 1, description: "a fraction above 0 and at most 1" },
      },
      ["name", "place", "date", "prevalence"],
    ),
  ),
  formats: { ...listOf({ enum: FIGURE_FORMATS }), uniqueItems: true },
  world: FLAG,
  placeFigures: FLAG,
  validate: FLAG,
  checkClaims: { enum: [true, false, "article"] },
  seed: { type: ["integer", "null"], minimum: 1 },
  custom: { type: "object" },
};

export const CONFIG_SCHEMA = objectOf(
  {
    default: text,
    fallback: text,
    sources: named(source),
    ifrSets: named(objectOf({ source: text, label: text, reference: text }, ["source"])),
    analyses: { ...named(objectOf(analysis)), minProperties: 1 },
  },
  ["analyses"],
);
