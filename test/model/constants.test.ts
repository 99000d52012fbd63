// The constants, typed a second time from the paper and its sources. IFRs are in percent here, as they are printed.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { ENOUGH_DEATHS } from "../../src/analysis/flags.ts";
import { DAYS_AFTER_SURVEY } from "../../src/analysis/rounds.ts";
import { sum } from "../../src/common/statistics.ts";
import { DEFAULT_LAG } from "../../src/config/types.ts";
import { DELAY } from "../../src/model/by-day/delay.ts";
import { PROVISIONAL_DAYS } from "../../src/model/by-day/incidence.ts";
import { isLargeCut, MODEL_ERROR, modelErrorOf } from "../../src/model/corrected.ts";
import { DEATH_PATTERN, SALJE_IFR, VERITY_IFR } from "../../src/model/index.ts";
import { matchContinuously } from "../../src/model/map-continuous.ts";
import { isDoubtful, undercountFromExcess } from "../../src/model/undercount.ts";
import { near } from "../support/sandbox.ts";

const inPercent = (set) =>
  set
    .map(({ central, lower, upper }) =>
      [central, lower, upper].map((rate) => Number((100 * rate).toPrecision(6))).join(" "),
    )
    .join("; ");

test("Verity's IFRs are those of Table S1", () => {
  assert.is(
    inPercent(VERITY_IFR),
    "0.0016 0.000185 0.0249; 0.007 0.0015 0.05; 0.031 0.014 0.092; 0.084 0.041 0.185; 0.16 0.076 0.32; 0.6 0.34 1.3; 1.9 1.1 3.9; 4.3 2.5 8.4; 7.8 3.8 13.3",
  );
});

test("Salje's IFRs are those first published", () => {
  assert.is(
    inPercent(SALJE_IFR),
    "0.001 0.0001 0.002; 0.001 0.0001 0.002; 0.007 0.003 0.01; 0.02 0.01 0.04; 0.06 0.03 0.09; 0.2 0.1 0.36; 0.9 0.5 1.4; 2.4 1.4 3.7; 10.1 6 15.6",
  );
});

test("the authors' pattern of deaths adds up to one", () => {
  near(sum(DEATH_PATTERN), 1, 1e-12);
  assert.equal(
    DEATH_PATTERN.map((share) => Number(share.toPrecision(4))),
    [7.503e-6, 0.0001586, 0.0007861, 0.002115, 0.004551, 0.01722, 0.06633, 0.2483, 0.6606],
  );
});

test("the lags, delays and thresholds are those of docs/method.md", () => {
  assert.equal([DELAY, PROVISIONAL_DAYS, DAYS_AFTER_SURVEY, DEFAULT_LAG], [{ mean: 22.9, sd: 9.1 }, 30, 7, 18]);
  assert.equal([MODEL_ERROR, modelErrorOf([-1]), ENOUGH_DEATHS], [0.7, 1.4826, 100]);
  near(undercountFromExcess({ central: 2, lower: 1, upper: Math.exp(3.92) }, 1).sd, 1, 1e-12);
  assert.equal(
    [74, 76, 124, 126].map((after) => isLargeCut(100, after)),
    [true, false, false, true],
  );
  const limits = [
    [2, 1],
    [2.01, 1],
    [2.01, 1.01],
  ];
  assert.equal(
    limits.map(([central, lower]) => isDoubtful({ central, lower, upper: 3 })),
    [false, true, false],
  );
});

test("past a life table's last age, life expectancy halves in twelve years", () => {
  const short = { ages: [0, 1, 30, 60, 70], ex: [80, 79, 51, 24, 16] };
  const long = { ages: [0, 1, 30, 60, 82.5, 100], ex: [80, 79, 51, 24, 8, 2] };
  near(matchContinuously(short, long).referenceAges[82], 82, 1e-9);
});

test.run();
