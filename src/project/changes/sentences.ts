// Pairs the sentences of two versions of a manuscript whose numbers differ.
import { closest, distance } from "fastest-levenshtein";
import { groupBy, itemAt } from "../../common/collections.ts";

const NUMBER = /\d(?:[\d,.]*\d)?/g;
/** Comments, figures, and the rows of tables. */
const NO_PROSE = /<!--[\s\S]*?-->|^[ \t]*(?:\||!\[|%).*$|\\begin\{(table|figure|longtable)\}[\s\S]*?\\end\{\1\}/gm;

const sentencesOf = (texts: readonly string[]): string[] =>
  texts
    .flatMap((text) => text.replace(NO_PROSE, "").split(/\n\s*\n|(?<=[.!?])\s+(?=[\p{Lu}\d])/u))
    .map((sentence) =>
      sentence
        .replace(/\s+/g, " ")
        .replace(/\\(?=[^\w\s])/g, "")
        .trim(),
    );

const wordingOf = (sentence: string): string => sentence.replace(NUMBER, "0");
const numbersOf = (sentence: string): string => String(sentence.match(NUMBER));

export function changedSentences(before: readonly string[], after: readonly string[]): { old: string; new: string }[] {
  const [olds, news] = [new Set(sentencesOf(before)), new Set(sentencesOf(after))];
  const unpaired = groupBy(
    [...olds].filter((sentence) => !news.has(sentence)),
    wordingOf,
  );
  return [...news].flatMap((sentence) => {
    if (olds.has(sentence) || unpaired.size === 0) return [];
    // A month or a place may have changed with the numbers, so the wording need only be mostly the same.
    const wording = wordingOf(sentence);
    const nearest = closest(wording, [...unpaired.keys()]);
    const candidates = unpaired.get(nearest) ?? [];
    if (distance(wording, nearest) > wording.length / 2) return [];
    const old = itemAt(candidates.splice(0, 1), 0);
    if (candidates.length === 0) unpaired.delete(nearest);
    return numbersOf(old) === numbersOf(sentence) ? [] : [{ old, new: sentence }];
  });
}
