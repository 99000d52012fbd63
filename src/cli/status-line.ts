// In a terminal, one line says what the command is doing and how far it is. It is rewritten in place, and gives way to
// all other output. A pipe or a log gets none of it.
import { printable } from "../common/escape.ts";
import { onProgress, type Progress } from "../common/progress.ts";

const REDRAW_MS = 100;
const BAR_WIDTH = 16;
const ERASE = "\r\x1b[K";

interface Status {
  stage: string;
  doing: string;
  share: number | undefined;
  /** When the work began. */
  since: number;
}

let status: Status | undefined;
let drawnAt: number | undefined;
let writeStatus: (text: string) => unknown;

export function showProgress(): void {
  const { stdout, stderr } = process;
  if (!stderr.isTTY || process.env.TERM === "dumb") return;
  writeStatus = stderr.write.bind(stderr);
  // The streams themselves give way, since a project's stage may write to the console too.
  for (const stream of [stdout, stderr]) {
    const write = stream.write.bind(stream) as (...args: unknown[]) => boolean;
    stream.write = (...args: unknown[]) => {
      eraseStatus();
      return write(...args);
    };
  }
  onProgress(update);
  setInterval(draw, 1000).unref();
  process.on("exit", endStatus);
}

/** A stage that goes on draws the line again. Other work has no end of its own, and ends here. */
function eraseStatus(): void {
  if (drawnAt !== undefined) writeStatus(ERASE);
  drawnAt = undefined;
  if (!status?.stage) status = undefined;
}

function endStatus(): void {
  eraseStatus();
  status = undefined;
}

function update(progress: Progress): void {
  const now = performance.now();
  if (!("stage" in progress)) {
    // Work of unknown size may hold the thread until it ends, so its line cannot wait for a timer.
    const isDue = progress.share === undefined || drawnAt === undefined || now - drawnAt >= REDRAW_MS;
    status = { stage: "", since: now, ...status, ...progress };
    if (isDue) draw();
  } else if (progress.stage) {
    const { name, description, position, count } = progress.stage;
    status = { stage: `[${position}/${count}] ${name}`, doing: description, share: undefined, since: now };
    draw();
  } else endStatus();
}

function draw(): void {
  if (!status) return;
  drawnAt = performance.now();
  writeStatus(ERASE + statusText(status, (drawnAt - status.since) / 1000, process.stderr.columns || 80));
}

/** The line must not wrap, or it could not be erased. So a long description loses its middle. */
export function statusText({ stage, doing, share }: Omit<Status, "since">, seconds: number, columns: number): string {
  const parts = [stage];
  if (share !== undefined) {
    const bar = "#".repeat(Math.floor(share * BAR_WIDTH)).padEnd(BAR_WIDTH, "-");
    parts.push(`${bar} ${String(Math.floor(share * 100)).padStart(3)}%`);
  }
  if (seconds >= 1) parts.push(`${Math.floor(seconds)} s`);
  const start = parts.filter(Boolean).join("  ");
  const words = printable(doing);
  // Letters of East Asia take two columns.
  const room = columns - start.length - 3 - (words.match(/[\u1100-\uffff]/g)?.length ?? 0);
  const half = Math.max(0, Math.floor((room - 1) / 2));
  const fitted = words.length <= room ? words : `${words.slice(0, half)}…${words.slice(words.length - half)}`;
  return `${start}  ${fitted}`.trimStart().slice(0, columns - 1);
}
