// Refuses a source that is too large while it is being hashed, before any stage has run.
import { countOf, refuseBeyond } from "../inputs/limits.ts";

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
