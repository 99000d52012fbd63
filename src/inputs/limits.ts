import { UserError } from "../common/errors.ts";
import { whole } from "../common/format.ts";

/** Each works within a heap of 2 GB, Node's default on most machines; `npm run bench:limits` shows it. */
export const LIMITS = {
  bytes: 500_000_000,
  "unpacked bytes": 300_000_000,
  rows: 12_000_000,
  columns: 10_000,
  cells: 100_000_000,
  places: 50_000,
  /** Places × days, in an analysis whose tables hold every day. */
  "daily counts": 6_000_000,
};

const ADVICE: Partial<Record<keyof typeof LIMITS, string>> = {
  "unpacked bytes": "Save it as CSV.",
  "daily counts":
    "Keep fewer places or days, or only each place's last day: estimate does so unless it writes a report, and so does daily: false in a config.",
};

export function refuseBeyond(limit: keyof typeof LIMITS, found: number, file: string): void {
  if (found <= LIMITS[limit]) return;
  const advice = ADVICE[limit] ?? "Split it, or remove what is not needed.";
  throw new UserError(
    `${file} is too large: ${whole(found)} ${limit}, and the limit is ${whole(LIMITS[limit])}. ${advice}`,
  );
}

export function countOf(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

const SAMPLE_BYTES = 1_000_000;
/** A row of this many cells is a place's days. */
const WIDE = 200;
/** Room for the columns of a wide file that are no days. */
const OTHER_COLUMNS = 20;

/** What a look at a file's pieces has shown, without holding the file. */
export class TextSurvey {
  lines = 0;
  start: Buffer = Buffer.alloc(0);
  /** Some text from the middle on. */
  middle = "";
  #left: number;

  constructor(size: number) {
    this.#left = size / 2;
  }

  readonly look = (piece: Buffer): void => {
    if (this.start.length === 0) this.start = Buffer.from(piece);
    this.lines += countOf(piece, 0x0a);
    this.#left -= piece.length;
    if (this.#left < 0 && this.middle.length < SAMPLE_BYTES) this.middle += piece.toString("latin1");
  };
}

/**
 * Refuses a text file that is plainly past a limit, without parsing it. It errs on the side of letting a file pass:
 * the readers check again, and exactly. With `keepsEveryCount`, all of the file's counts will go into daily tables.
 */
export function refuseOversizeText(name: string, survey: TextSurvey, keepsEveryCount: boolean): void {
  const rows = survey.lines - 1;
  refuseBeyond("rows", rows, name);

  const lines = survey.middle.split("\n").slice(1, -1).slice(0, 20);
  if (lines.length === 0) return;
  const cellsIn = (line: string): number =>
    Math.max(...[",", ";", "\t"].map((mark) => line.replace(/"[^"]*"/g, "").split(mark).length));
  const columns = Math.min(...lines.map(cellsIn));
  refuseBeyond("cells", rows * columns, name);
  // Rows by age add up to fewer counts.
  if (keepsEveryCount && !/\bage/i.test(survey.start.toString("latin1", 0, 2000)))
    refuseBeyond("daily counts", rows * (columns > WIDE ? columns - OTHER_COLUMNS : 1), name);
}
