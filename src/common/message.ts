// A setting has a flag and a key in the config. Code that gives advice knows neither which of the two the user has at
// hand, nor their shell. So a message keeps those parts apart until it is printed.

import { type Shell, shellWord } from "./shell.ts";

export type Phrase =
  | string
  | { flags: Message; key: string }
  | { shellWord: string }
  /** A list of settings, each with a remark. */
  | { rows: [Message, string][] };
export type Message = string | Phrase[];

export type SettingsFrom = "flags" | "config";

export function joined(messages: readonly Message[], separator = ""): Message {
  const phrases = messages.flatMap((message, at) => [at > 0 ? separator : "", message].flat()).filter(Boolean);
  return phrases.every((phrase) => typeof phrase === "string") ? phrases.join("") : phrases;
}

/** A template whose blanks may be messages. */
export const say = (parts: TemplateStringsArray, ...blanks: Message[]): Message =>
  joined(parts.flatMap((part, at) => [part, blanks[at] ?? ""]));

/** Names a setting both ways, as in `hintFor("--top 5", "top: 5")`. */
export const hintFor = (flags: Message, key: string): Message => [{ flags, key }];

/** The user's own text, as one word of a command. */
export const asWord = (text: string): Message => [{ shellWord: text }];

/** Without `settings`, a hint names both ways. */
export function spelled(message: Message, settings?: SettingsFrom, shell: Shell = "posix"): string {
  const textOf = (phrase: Phrase): string => {
    if (typeof phrase === "string") return phrase;
    if ("shellWord" in phrase) return shellWord(phrase.shellWord, shell);
    if ("rows" in phrase) {
      const rows = phrase.rows.map(([setting, remark]) => [spelled(setting, settings, shell), remark] as const);
      const width = Math.max(...rows.map(([setting]) => setting.length));
      return rows.map(([setting, remark]) => `  ${setting.padEnd(width)}   ${remark}`).join("\n");
    }
    if (settings === "config") return `${phrase.key} in the config`;
    return spelled(phrase.flags, settings, shell) + (settings ? "" : ` (in a config, ${phrase.key})`);
  };
  return [message].flat().map(textOf).join("");
}
