// A setting has a flag and a key in the config. Code that gives advice does not know which the user has at hand.

/** Names a setting both ways: `--top 5 (in a config, top: 5)`. */
export const hintFor = (flags: string, key: string): string => `${flags} (in a config, ${key})`;

const FLAG = String.raw`--[a-z-]+(?: (?:(?:'[^']*'|\\')+|[^\s(),]+))?`;
const FLAGS = `(?:demoscale estimate )?${FLAG}(?:(?:,| or| and)? ${FLAG})*`;
const KEY = String.raw`(?:"(?:[^"\\\n]|\\.)*"|[^()"\n])*`;
const HINT = new RegExp(String.raw`(${FLAGS}) \(in a config, (${KEY})\)`, "g");

export type SettingsFrom = "flags" | "config";

/** Keeps of each hint only the way that the running command has. */
export const fitHints = (text: string, settings: SettingsFrom): string =>
  text.replace(HINT, (_, flags: string, key: string) => (settings === "flags" ? flags : `${key} in the config`));
