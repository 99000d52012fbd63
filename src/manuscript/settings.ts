// What follows the name in `{{ figure … }}` and `{{ table … }}`.
import { groupBy, mapEntries } from "../common/collections.ts";
import { UserError } from "../common/errors.ts";
import { splitOutsideQuotes, unquoted } from "./placeholders.ts";

export type Settings = Map<string, string[]>;

/** `place=New York place=Ohio caption="A, b"`: each name with its values. */
export function settingsIn(text: string): Settings {
  const pairs = splitOutsideQuotes(text.trim(), / (?=\w+=)/)
    .filter(Boolean)
    .map((part) => {
      const [, name, value] = /^(\w+)=(.+)$/.exec(part) ?? [];
      if (!name || !value) throw new UserError(`"${part}" is not of the form NAME=VALUE.`);
      return { name, value: unquoted(value) };
    });
  return mapEntries(
    groupBy(pairs, ({ name }) => name),
    (same) => same.map(({ value }) => value),
  );
}

/** Takes a setting out, so that the rest are columns. */
export function take(settings: Settings, name: string): string | undefined {
  const value = settings.get(name)?.join(",");
  settings.delete(name);
  return value;
}
