import { UserError } from "../common/errors.ts";
import { whole } from "../common/format.ts";

/** For scale: 3,300 counties by 1,143 days are 3.8 million rows, or about 200 MB. */
export const LIMITS = {
  bytes: 500_000_000,
  "unpacked bytes": 500_000_000,
  rows: 12_000_000,
  columns: 10_000,
  cells: 150_000_000,
};

export function refuseBeyond(limit: keyof typeof LIMITS, found: number, file: string): void {
  if (found <= LIMITS[limit]) return;
  throw new UserError(
    `${file} is too large: ${whole(found)} ${limit}, and the limit is ${whole(LIMITS[limit])}. Split it, or remove what is not needed.`,
  );
}
