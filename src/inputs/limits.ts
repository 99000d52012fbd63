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
    "too-large",
    { file },
  );
}

export function countOf(bytes: Buffer, byte: number): number {
  let count = 0;
  for (let at = bytes.indexOf(byte); at >= 0; at = bytes.indexOf(byte, at + 1)) count++;
  return count;
}

/** More than any country has. */
export const MOST_PEOPLE = 2e9;
