import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { correctedInfections } from "../../src/model/corrected.ts";
import { estimateCorrected, estimateInfections, SALJE_IFR, VERITY_IFR } from "../../src/model/index.ts";
import { truncatedNormalQuantile } from "../../src/model/normal.ts";
import { undercountFromExcess } from "../../src/model/undercount.ts";
import { lifeTable, PEOPLE } from "../support/invented.ts";
import { near, nearRelative } from "../support/sandbox.ts";

const free = { deaths: 100, perDeath: 200, undercount: { factor: 3, sd: 0.5 }, confirmed: null, population: null };

/** The share of a cut normal distribution below `z`, by the midpoint rule and with no library. */
function shareBelow(z, from, to) {
  const peak = Math.min(Math.max(0, from), to);
  const area = (end) => {
    let total = 0;
    for (let step = 0.5; step < 20_000; step++) {
      const at = from + ((end - from) * step) / 20_000;
      total += Math.exp((peak * peak - at * at) / 2);
    }
    return total * (end - from);
  };
  return area(z) / area(to);
}

test("quantiles of the cut distribution hold in the middle and far out in either tail", () => {
  for (const from of [-30, -12, -6.5, -2, 0, 3, 4.7, 7, 9, 20, 34]) {
    for (const share of [0.025, 0.5, 0.975]) {
      near(shareBelow(truncatedNormalQuantile(share, from, from + 2.5), from, from + 2.5), share, 1e-5, `from ${from}`);
    }
  }
});

test("without a cut, ln(infections) has the mean ln(D U k) and the variance τ² + s² + 1 ÷ D", () => {
  const { central, lower, upper } = correctedInfections(free);
  const spread = Math.exp(1.959964 * Math.sqrt(0.49 + 0.25 + 0.01));
  nearRelative(central, 60_000, 1e-12);
  nearRelative(lower, 60_000 / spread, 1e-6);
  nearRelative(upper, 60_000 * spread, 1e-6);
});

test("every value lies in order between the confirmed cases and the population", () => {
  const size = fc.integer({ min: 0, max: 1300 }).map((step) => Math.round(10 ** (step / 100)));
  fc.assert(
    fc.property(size, size, size, (deaths, a, b) => {
      const [confirmed, population] = [Math.min(a, b), Math.max(a, b)];
      const { central, lower, upper } = correctedInfections({ ...free, deaths, confirmed, population });
      assert.ok(confirmed <= lower && lower <= central && central <= upper && upper <= population);
    }),
    { seed: 2020, numRuns: 2000 },
  );
});

test("with no deaths, the estimate is the confirmed cases, or zero, and has no upper bound", () => {
  assert.equal(correctedInfections({ ...free, deaths: 0, confirmed: 7 }), { central: 7, lower: 7, upper: null });
  assert.equal(correctedInfections({ ...free, deaths: 0 }), { central: 0, lower: 0, upper: null });
});

test("the undercount is never below one, and recorded deaths count as at least one", () => {
  const excess = { central: 400, lower: -50, upper: 900 };
  assert.equal(undercountFromExcess(excess, 100), { factor: 4, sd: Math.log(9) / 3.92 });
  assert.equal(undercountFromExcess(excess, 1000), { factor: 1, sd: 0 });
  assert.is(undercountFromExcess(excess, 0).factor, 400);
});

test("the library pools each set under both mappings, and never assumes an undercount", () => {
  const sets = [
    { ifr: VERITY_IFR, reference: lifeTable(74) },
    { ifr: SALJE_IFR, reference: lifeTable(82) },
  ];
  const place = { deaths: 10, target: lifeTable(70), population: PEOPLE };
  const each = sets.flatMap((set) =>
    ["continuous", "none"].map(
      (mapping) => estimateInfections({ ...place, ...set, mapping, split: "equal-risk" }).infections.central,
    ),
  );
  const excess = { central: 60, lower: 60, upper: 60, recordedDeaths: 20 };
  const product = each.reduce((a, b) => a * b);
  nearRelative(estimateCorrected({ ...place, sets, excess }).uncut, 3 * product ** 0.25, 1e-12);
  nearRelative(
    estimateCorrected({ ...place, sets: [sets[1]], mapping: "none", recorded: 0.5 }).uncut,
    2 * each[3],
    1e-12,
  );
  assert.throws(() => estimateCorrected({ ...place, sets }), /^excess: .*recorded/);
  assert.throws(() => estimateCorrected({ ...place, sets, excess: { ...excess, lower: 99 } }), /^excess/);
  assert.throws(() => estimateCorrected({ ...place, sets: [], excess }), /^sets/);
});

test.run();
