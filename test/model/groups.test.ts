// The interval of a sum of places, against an independent prototype and against brute force.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { randomLcg, randomNormal } from "d3-random";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../../src/common/collections.ts";
import { sum } from "../../src/common/statistics.ts";
import { priorOf } from "../../src/model/calibrated/prior.ts";
import { fitRounds } from "../../src/model/calibrated/update.ts";
import { sdOf, truncatedBound, truncatedPercentile } from "../../src/model/corrected.ts";
import { covarianceOf } from "../../src/model/groups/covariance.ts";
import { intervalOfSum } from "../../src/model/groups/interval.ts";
import { whoRegionOf } from "../../src/model/groups/who-regions.ts";
import { upperTail } from "../../src/model/normal.ts";
import { eachLimit } from "../../src/model/types.ts";
import { near, nearRelative, parseCsv, ROOT } from "../support/sandbox.ts";

const expected = (name) => parseCsv(readFileSync(join(ROOT, "test/expected", name), "utf8"));

function summand({ median, s = 0, sd, ...given }) {
  const place = {
    country: given.place,
    area: "",
    isRegion: false,
    day: 0,
    confirmed: null,
    population: null,
    undercountSd: s,
    ...given,
  };
  const spread = sd ?? sdOf({ deaths: place.deaths, undercount: { sd: s } });
  const bounds = eachLimit((bound) => truncatedBound(median, spread, place, bound));
  return {
    ...place,
    sd: spread,
    bounds,
    infectionsAt: (z) => truncatedPercentile(median, spread, place, upperTail(-z)),
  };
}

const totalOf = (places) =>
  intervalOfSum(
    places,
    eachLimit((bound) => sum(places.map(({ bounds }) => bounds[bound] ?? bounds.central))),
  );

const REGIONS = [
  ["P", 1000, 150, 60_000, 2],
  ["Q", 400, 200, 12_000, 3],
  ["R", 300, 220, 30_000, 4],
  ["S", 200, 250, 10_000, 5],
  ["T", 90, 180, 3000, 5],
  ["V", 10, 200, null, 1],
].map(([place, deaths, k, confirmed, millions]) => ({
  place,
  deaths,
  k,
  confirmed,
  population: millions * 1e6,
  country: "C",
  isRegion: true,
}));

function calibrated(days = REGIONS.map(() => 0)) {
  const before = REGIONS.map((one, at) => ({
    ...one,
    region: one.place,
    day: days[at],
    ...priorOf(one.deaths * one.k, (2000 * 200 * one.population) / 20e6, { central: 4, lower: 2, upper: 8 }),
  }));
  const fit = fitRounds([{ ...before[0], day: 0, prevalence: 0.1, lower: 0.08, upper: 0.125 }]);
  return before.map((one) =>
    summand({ ...one, s: one.sd, sd: fit.update(one).sd, median: one.prior * fit.update(one).factor, fit }),
  );
}

test("the four small cases match the independent prototype", () => {
  const cases = {
    twins: ["A", "B"].map((place) => summand({ place, area: place, deaths: 1000, median: 1e5 })),
    neighbours: [
      { place: "A", area: "one", deaths: 1000, median: 1e5, confirmed: 60_000, population: 5e6 },
      { place: "B", area: "one", deaths: 50, median: 50 * 4 * 300, s: 0.6, confirmed: 1000, population: 2e5 },
      { place: "C", area: "two", deaths: 4, median: 4 * 2 * 200, s: 0.3, population: 1e6 },
      { place: "D", deaths: 0, median: 0, confirmed: 30 },
    ].map(summand),
    "six regions, corrected": REGIONS.map((one) =>
      summand({ ...one, median: one.deaths * 4 * one.k, s: Math.log(4) / 3.92 }),
    ),
    "six regions, calibrated (one)": calibrated(),
  };
  for (const [name, places] of Object.entries(cases)) {
    const { infections: central, lower, upper } = expected("groups.csv").find((row) => row.case === name);
    for (const [bound, value] of Object.entries({ central, lower, upper }))
      nearRelative(totalOf(places)[bound], value, 1e-6, `${name}, ${bound}`);
  }
});

test("the parts of a calibrated variance match the prototype, and add up whatever the rounds' days", () => {
  const [P, Q] = calibrated();
  const dayOf = ({ place, deaths, undercountSd }) => ({ region: place, day: 0, deaths, prior: 1, sd: undercountSd });
  assert.equal(
    Object.values(Q.fit.parts(dayOf(Q))).map((part) => +part.toFixed(6)),
    [0.024049, 0.031179, 0.14454, 0.037875, 0.016036],
  );

  const rounds = [
    [P, 0, 0.1],
    [P, 90, 0.3],
    [Q, 40, 0.02],
  ].map(([one, day, prevalence]) => ({
    ...dayOf(one),
    day,
    prior: 1e5,
    population: 2e6,
    prevalence,
    lower: null,
    upper: null,
  }));
  const [fit, at] = [fitRounds(rounds), { ...dayOf(P), day: 60 }];
  near(Object.values(fit.parts(at)).reduce((a, b) => a + b) + 1 / at.deaths, fit.update(at).sd ** 2, 1e-12);
});

test("under calibrated, V is symmetric and has each place's own variance, whatever their days", () => {
  const places = calibrated([40, 0, 300, 40, 7, 0]);
  const matrix = places.map((_, own) => covarianceOf(places)(places.map((_, at) => Number(at === own))));
  for (const [i, { sd }] of places.entries()) {
    near(matrix[i][i], sd * sd, 1e-12);
    for (const j of range(i)) near(matrix[i][j], matrix[j][i], 1e-12);
  }
});

test("generated groups are within 4% of brute force, and their order changes no bit", () => {
  const random = randomLcg(2020);
  const normal = randomNormal.source(random)();
  for (const count of [3, 12, 30]) {
    const places = range(count).map((at) => {
      const [deaths, country] = [Math.ceil(10 ** (1 + 3 * random())), Math.floor(at / 3)];
      const where = { place: `P${at}`, country: `C${country}`, area: `A${country % 3}`, isRegion: true };
      return summand({
        ...where,
        deaths,
        median: 300 * deaths,
        s: (country % 4) / 4,
        confirmed: 90 * deaths,
        population: 4000 * deaths,
      });
    });
    const sums = Float64Array.from(range(20_000), () => {
      const errors = {};
      const error = (name) => (errors[name] ??= normal());
      const infections = places.map(({ country, area, deaths, undercountSd: s, sd, infectionsAt }) => {
        const model =
          Math.sqrt(0.098) * (error("world") + error(area)) + Math.sqrt(0.204) * error(country) + 0.3 * normal();
        const undercount = s * (Math.sqrt(0.2) * error("undercount") + Math.sqrt(0.8) * error(`undercount ${country}`));
        return infectionsAt((model + undercount + normal() / Math.sqrt(deaths)) / sd);
      });
      return sum(infections);
    }).sort();
    const { lower, upper } = totalOf(places);
    nearRelative(lower, sums[500], 0.04, `lower of ${count}`);
    nearRelative(upper, sums[19_500], 0.04, `upper of ${count}`);
    const reversed = totalOf(places.toReversed());
    assert.equal([reversed.lower, reversed.upper], [lower, upper]);
  }
});

test("a place without deaths is a constant", () => {
  const [one, none] = [
    summand({ place: "A", deaths: 9, median: 900 }),
    summand({ place: "B", deaths: 0, median: 0, confirmed: 30 }),
  ];
  assert.equal(totalOf([one]), one.bounds);
  assert.equal(
    totalOf([one, none]),
    eachLimit((bound) => one.bounds[bound] + 30),
  );
});

test("every country has its WHO region", () => {
  for (const { iso3, region } of expected("who-regions.csv")) assert.is(whoRegionOf(iso3), region);
  assert.equal([whoRegionOf(null), whoRegionOf("ATA")], [undefined, undefined]);
});

test.run();
