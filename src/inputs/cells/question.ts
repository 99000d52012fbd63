// What the reader asks where it does not know. A terminal puts it as a list, and a message prints the same list.

import { unique } from "../../common/collections.ts";
import { printable } from "../../common/escape.ts";
import type { ReadOptions } from "../../config/read-options.ts";

export interface Answer {
  /** What choosing it adds to the reading. */
  reading: ReadOptions;
  /** What it means, or a few of the column's values. */
  means: string;
}

export interface Question {
  text: string;
  answers: Answer[];
}

/** Stands in an answer for a place that the user has to name. */
export const TYPED_PLACE = "NAME";

/** The question of a problem that only one reading can settle. */
export const whether = (text: string, reading: ReadOptions, means: string): Question => ({
  text,
  answers: [{ reading, means }],
});

/** A few different values of a column. */
export function examplesOf(values: readonly string[]): string {
  const [different, short] = [unique(values), (text: string): string => printable(text).slice(0, 24)];
  return [...different.slice(0, 3).map(short), ...(different.length > 3 ? ["…"] : [])].join(", ");
}
