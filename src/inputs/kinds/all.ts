// The kinds of file that a user can give, by their role in an analysis.

import type { Kind } from "../reader/kind.ts";
import { lifeTableKind, populationKind } from "./by-age.ts";
import { CASES, DEATHS } from "./counts.ts";
import { DEATHS_BY_AGE } from "./deaths-by-age.ts";
import { EXCESS } from "./excess.ts";
import { IFR, RECORDED, SURVEYS } from "./rates.ts";

/** `when` is the period of the life tables and the year of the populations, if not the usual ones. */
export const kindsByRole = (
  when: { period?: string | undefined; year?: number | undefined } = {},
): Record<string, Kind> => ({
  deaths: DEATHS,
  confirmed: CASES,
  deathsByAge: DEATHS_BY_AGE,
  population: populationKind(when.year),
  lifeTable: lifeTableKind(when.period),
  ifr: IFR,
  excessDeaths: EXCESS,
  surveys: SURVEYS,
  calibration: SURVEYS,
  recorded: RECORDED,
});
