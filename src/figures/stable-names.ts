// A short name made from a place's, for a file or a LaTeX macro. It must never pass to another place when the data change.

import { groupBy, unique } from "../common/collections.ts";
import { slug } from "../common/escape.ts";
import { hashBytes } from "../engine/hash.ts";

/** A slug keeps nothing of other scripts than Latin. */
const OTHER_SCRIPT = /[^\P{L}\p{Script=Latin}]/u;

/** Six letters that follow from the whole name. */
const tagOf = (name: string): string =>
  hashBytes(name.normalize("NFC"))
    .slice(0, 6)
    .replace(/./g, (digit) => String.fromCharCode(97 + Number.parseInt(digit, 16)));

/** A name that loses too much in shortening, or shortens like another of `all`, gets a tag as its last word. */
export function stableNames(all: readonly string[], shorten: (name: string) => string): (name: string) => string {
  const alike = groupBy(unique(all), shorten);
  return (name) => {
    const short = shorten(name);
    const isClear = short !== "" && !OTHER_SCRIPT.test(name) && (alike.get(short)?.length ?? 1) === 1;
    return isClear ? short : shorten(`${slug(name).slice(0, 40)} ${tagOf(name)}`);
  };
}
