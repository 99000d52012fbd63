import { mapValues } from "../common/collections.ts";
import { isIsoDate } from "../common/dates.ts";
import { usageError } from "../common/errors.ts";
import type { Tool } from "../project/project.ts";

export interface Option {
  help: string;
  /** What the help calls the option's value. Without it, and without `choices`, the option is a switch. */
  value?: string;
  choices?: readonly string[];
  multiple?: true;
  /** The heading under which the help lists it. */
  group?: string;
}

export const grouped = <const Options extends Record<string, Option>>(group: string, options: Options): Options =>
  mapValues(options, (option) => ({ ...option, group })) as Record<string, Option> as Options;

type ValueOf<O> = O extends { multiple: true }
  ? string[]
  : O extends { choices: readonly (infer Choice)[] }
    ? Choice
    : O extends { value: string }
      ? string
      : boolean;

export type Flags<Options> = { [Name in keyof Options]?: ValueOf<Options[Name]> };

/** A value for each positional argument. `main` has checked that the required ones are there. */
type Given<Names extends readonly string[]> = {
  [At in keyof Names]: Names[At] extends `[${string}` ? string | undefined : string;
};

export interface Command<
  Options extends Record<string, Option> = Record<string, Option>,
  Names extends readonly string[] = readonly string[],
> {
  summary: string;
  /** The positional arguments, as the help shows them. Those in brackets are optional. */
  arguments: Names;
  options: Options;
  /** Resolves to the exit status, if that is not 0. */
  run(args: Given<Names>, flags: Flags<Options>, tool: Tool): Promise<number | undefined>;
}

export const defineCommand = <const Options extends Record<string, Option>, const Names extends readonly string[]>(
  command: Command<Options, Names>,
): Command<Options, Names> => command;

export const ANALYSIS = { analysis: { value: "NAME", help: "The analysis; default: the config's" } } as const;
export const OFFLINE = { offline: { help: "Forbid downloads, as DEMOSCALE_OFFLINE=1 does" } } as const;
export const TABLE_FORMAT = { format: { choices: ["table", "csv", "json"], help: "Default: table" } } as const;

export function need<T>(value: T | undefined, flag: string): T {
  if (value === undefined) throw usageError(`--${flag} is required.`);
  return value;
}

/** A flag's number, if it was given. `wanted` says in words what `accept` tests. */
export function numberFlag(
  text: string | undefined,
  flag: string,
  wanted: string,
  accept: (value: number) => boolean,
): number | undefined {
  if (text === undefined) return undefined;
  const value = text.endsWith("%") ? Number(text.slice(0, -1)) / 100 : Number(text);
  if (text.trim() === "" || !Number.isFinite(value) || !accept(value))
    throw usageError(`--${flag} is "${text}", but must be ${wanted}.`);
  return value;
}

export const wholeFlag = (text: string | undefined, flag: string, least = 0): number | undefined =>
  numberFlag(text, flag, `a whole number, ${least} or more`, (value) => Number.isInteger(value) && value >= least);

/** Splits `NAME=VALUE` at its first equals sign. */
export function pair(text: string, flag: string, form: string): [string, string] {
  const at = text.indexOf("=", 1);
  if (at < 0) throw usageError(`--${flag} is "${text}", but must be ${form}.`);
  return [text.slice(0, at), text.slice(at + 1)];
}

export function dateFlag(text: string | undefined, flag = "date"): string | undefined {
  if (text !== undefined && !isIsoDate(text))
    throw usageError(`--${flag} is "${text}", but must be a day, written YYYY-MM-DD.`);
  return text;
}
