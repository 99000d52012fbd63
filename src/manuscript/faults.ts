// Faults that a draft can live with, and a finished document cannot.

const BLOCKS_RENDER = "This must be fixed before the manuscript can be rendered.";

/** A warning with the author's file and line. */
export const unfinished = (path: string, line: number, problem: string): string =>
  `${path}, line ${line}: ${problem} ${BLOCKS_RENDER}`;

/** Those of a run's warnings that `render` takes for errors. */
export const unfinishedAmong = (warnings: readonly string[]): string[] =>
  warnings.flatMap((warning) => (warning.endsWith(BLOCKS_RENDER) ? warning.slice(0, -BLOCKS_RENDER.length - 1) : []));
