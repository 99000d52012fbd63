// Which notices a reader must see first.

import { entryOf, indexBy } from "../common/collections.ts";
import type { Notice } from "../common/notice.ts";
import { FLAGS } from "./flags.ts";

const IMPOSSIBLE = 0;
/** The result may be true, but means something else than it seems to. */
const SERIOUS = 1;
const ORDINARY = 2;
const SMALL_FLAG = 3;
const ASIDE = 4;

const RANKS: Record<string, number> = {
  "impossible-results": IMPOSSIBLE,
  "estimates-outside-bounds": IMPOSSIBLE,
  "model-does-not-apply": IMPOSSIBLE,
  "stage-not-run": SERIOUS,
  "open-ifr-group": SERIOUS,
  "wide-ifr-groups": SERIOUS,
  "after-2020": SERIOUS,
  "deaths-left-out": SERIOUS,
  "national-calibration": SERIOUS,
  "vaccine-antibodies": SERIOUS,
  "scenario-flag": ASIDE,
  "other-flags": ASIDE,
};

function rankOf({ code }: Notice): number {
  const flag = entryOf(FLAGS, code);
  const ofFlag = flag && (flag.impossible ? IMPOSSIBLE : flag.isSerious ? SERIOUS : SMALL_FLAG);
  return entryOf(RANKS, code) ?? ofFlag ?? ORDINARY;
}

/** Whether a notice changes what the result means. */
export const isSerious = (notice: Notice): boolean => rankOf(notice) <= SERIOUS;

/** Those that bear on one place: all but the ones that are about other places alone. */
export const noticesAbout = (place: string, notices: readonly Notice[]): Notice[] =>
  notices.filter(({ places }) => places?.includes(place) ?? true);

/** Each notice once, the most important first. */
export const inOrderOfImportance = (notices: readonly Notice[]): Notice[] =>
  [...indexBy(notices, ({ message }) => message).values()].sort((a, b) => rankOf(a) - rankOf(b));
