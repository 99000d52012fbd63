// What is to be explained, and what a method's steps give back.

import type { Row } from "../../engine/table.ts";
import type { Interval, MethodSettings } from "../../model/types.ts";
import type * as t from "../../tables/index.ts";
import type { InfectionColumns } from "../../tables/intervals.ts";
import type { countLines } from "../../tables/steps.ts";
import type { Calc } from "./arithmetic.ts";
import type { Step } from "./derivation.ts";

/** A place's row of table calibration, for the day that is explained. */
export type Update = Pick<
  Row<typeof t.calibration>,
  "prior" | "undercount_sd" | "spread" | "survey_factor" | "scale" | "sd"
>;

export type CountLine = Pick<Row<typeof countLines>, "role" | "name" | "line" | "count" | "is_daily" | "lines">;

export interface Subject {
  scenario?: string | undefined;
  settings: MethodSettings;
  /** Whether the settings are those of the stored main tables. */
  isMain: boolean;
  /** Leaves out the years left at each matched age. A page has them only for the places in the figures. */
  isBrief?: boolean;
  place: Row<typeof t.estimatedPlaces>;
  /** With that day's confirmed cases. */
  estimate: InfectionColumns & { date: string; deaths: number; confirmed: number | null };
  /** The confirmed cases that the estimate is compared with, which a lag takes from an earlier day. */
  cases: { date: string; count: number | null };
  /** The tables have the lines of each place's last day. This gives those of other days, if they are known. */
  linesOn?: Partial<Record<"deaths" | "cases", CountLine[]>>;
  /** Undefined unless a survey updates the place. */
  update?: Update | undefined;
}

/** What a method's steps lead to. */
export interface Model {
  steps: Step[];
  infections: Interval<Calc | number | null>;
  undercount?: number;
}

export interface Distribution {
  steps: Step[];
  median: number;
  sd: number;
}
