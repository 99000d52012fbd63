// Rules that hold for every method, checked on generated projects against the library and against sums made here.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { addDays } from "../../src/common/dates.ts";
import { sum } from "../../src/common/statistics.ts";
import {
  AGE_GROUPS,
  DEATH_PATTERN,
  estimateCorrected,
  estimateInfections,
  METHODS,
  scaleIfr,
  VERITY_IFR,
} from "../../src/index.ts";
import { configFor, generated } from "../support/generated.ts";
import { lifeTable } from "../support/invented.ts";
import { near, nearRelative, once, sandbox } from "../support/sandbox.ts";

const BOUNDS = { central: "", lower: "_lower", upper: "_upper" };
const SETTINGS = {
  published: { method: "published" },
  refined: { method: "refined" },
  "the split rates": { mapping: "none", split: "rates" },
  "the split observed": { method: "refined", split: "observed", sources: { deathsByAge: "ages" } },
  corrected: { method: "corrected", sources: { excessDeaths: "excess" } },
};

const same = (actual, expected, label) =>
  expected === null ? assert.is(actual, null, label) : nearRelative(actual, expected, 1e-9, label);
const only = (rows, where) => rows.filter((row) => Object.entries(where).every(([name, value]) => row[name] === value));
const one = (rows, where) => {
  const found = only(rows, where);
  assert.is(found.length, 1, JSON.stringify(where));
  return found[0];
};

for (const [index, [name, settings]] of Object.entries(SETTINGS).entries()) {
  const isCorrected = settings.method === "corrected";
  const { places, files } = generated(101 + index);
  const china = places[0].lifeTable;
  const project = once(() => {
    const { sources, ...choices } = settings;
    const analysis = {
      ...settings,
      ifr: "verity",
      sources: { ...sources, surveys: "surveys" },
      ...(!isCorrected && { recorded: Object.fromEntries(places.map(({ place, recorded }) => [place, recorded])) }),
      world: true,
      validate: true,
      scenarios: { same: choices, half: { recorded: 0.5 } },
    };
    const box = sandbox({ ...files, "pipeline.config.ts": configFor(analysis) });
    box.run("run", "--until", "sensitivity");
    box.run("run", "--until", "incidence");
    return box;
  });
  const table = (table, where = {}) => only(project().table(table), where);

  /** What the library gives for a place on a day. */
  function expected(place, { deaths, confirmed }, changes = {}) {
    const { mapping, split } = { ...METHODS[settings.method], ...settings, ...changes };
    const common = { deaths, target: place.lifeTable, population: place.people, observed: place.observed };
    if (isCorrected && !changes.split) {
      const [lower, central, upper] = place.excess;
      const excess = { central, lower, upper, recordedDeaths: place.days.at(-1).deaths };
      return estimateCorrected({
        ...common,
        confirmed,
        excess,
        sets: [{ ifr: VERITY_IFR, reference: china }],
        ...changes,
      });
    }
    const used = split === "observed" && place.place === "Italy" ? "equal-risk" : split;
    const recorded = changes.recorded ?? (isCorrected ? 1 : place.recorded);
    return estimateInfections({ ...common, ifr: VERITY_IFR, reference: china, mapping, split: used, recorded });
  }
  function assertEstimate(row, estimate, label, measures = ["infections", "prevalence"]) {
    for (const measure of measures)
      for (const [bound, suffix] of Object.entries(BOUNDS))
        same(row[measure + suffix], estimate[measure][bound], `${label} ${measure}${suffix}`);
  }

  test(`${name}: the estimates and their bounds are the library's, on the last day and before`, () => {
    for (const place of places) {
      const last = one(table("summary"), { place: place.place });
      assertEstimate(last, expected(place, place.days.at(-1)), place.place);
      same(last.ratio, last.infections / place.days.at(-1).confirmed, "ratio");
      const day = place.days[25];
      assertEstimate(one(table("estimates"), { place: place.place, date: day.date }), expected(place, day), day.date);
    }
  });

  test(`${name}: the bounds enclose the estimate in every table`, () => {
    const measures = {
      estimates: "infections",
      scenarios: "ratio",
      methods: "infections",
      totals: "prevalence",
      incidence: "new_infections",
      scenario_prevalence: "prevalence",
      survey_rounds: "prevalence",
    };
    for (const [name, measure] of Object.entries(measures)) {
      const rows = table(name).filter((row) => row[measure] > 0 && row[`${measure}_upper`] !== null);
      assert.ok(rows.length > 0, name);
      for (const row of rows)
        assert.ok(row[`${measure}_lower`] < row[measure] && row[measure] < row[`${measure}_upper`], name);
    }
  });

  test(`${name}: the ages add up to the place, in infections and in deaths`, () => {
    for (const { place, days, recorded, excess, people } of places) {
      const { date, deaths } = days.at(-1);
      const ages = table("infections_by_age", { place, date });
      const last = one(table("summary"), { place });
      const allDeaths = isCorrected ? excess[1] : deaths / recorded;
      same(sum(ages.map((row) => row.infections)), last.infections, place);
      same(sum(ages.map((row) => row.deaths)), allDeaths, place);
      if (deaths > 0) same(last.crude_ifr, allDeaths / last.infections, "crude IFR");
      for (const [group, row] of ages.entries()) {
        same(row.prevalence, row.infections / people[group], "prevalence by age");
        if (deaths > 0) same(row.deaths / row.ifr, row.infections, "equation 3");
      }
    }
  });

  test(`${name}: the places add up to the total, under each method`, () => {
    assert.is(table("totals").length, isCorrected ? 3 : 2);
    for (const total of table("totals")) {
      const rows = table("methods", { method: total.method });
      assert.is(rows.length, places.length);
      for (const suffix of Object.values(BOUNDS)) {
        const added = sum(rows.map((row) => row[`infections${suffix}`] ?? row.infections));
        const infections = total[`infections${suffix}`];
        // Under corrected the places' errors partly cancel, so a bound lies between the added bounds and the estimate.
        if (total.method === "corrected" && suffix)
          assert.ok((infections - added) * (total.infections - infections) > 0);
        else same(infections, added, total.method + suffix);
        same(
          total[`prevalence${suffix}`],
          infections / sum(places.flatMap(({ people }) => people)),
          total.method + suffix,
        );
      }
      for (const [at, place] of places.entries()) {
        if (total.method === "corrected") continue;
        const row = one(rows, { place: places[at].place });
        assertEstimate(row, expected(place, place.days.at(-1), METHODS[total.method]), total.method);
      }
    }
  });

  test(`${name}: a scenario with the main settings equals the main result, and others follow their settings`, () => {
    for (const place of places) {
      const main = one(table("summary"), { place: place.place });
      const under = (scenario) => one(table("scenarios"), { place: place.place, scenario });
      for (const scenario of ["main", "same"]) {
        for (const column of ["infections", "infections_lower", "infections_upper", "prevalence", "ratio", "flags"])
          assert.is(under(scenario)[column], main[column], `${scenario} ${column}`);
      }
      const last = place.days.at(-1);
      assertEstimate(under("half"), expected(place, last, { recorded: 0.5 }), "half");
      assertEstimate(under("unadjusted"), expected(place, last, { mapping: "none" }), "unadjusted");
      same(under("time-to-death").ratio_lower, main.infections_lower / place.days.at(-19).confirmed, "lagged");
    }
  });

  test(`${name}: each bound of incidence is that bound's infections for each death, times the same deaths`, () => {
    for (const last of table("summary").filter(({ deaths }) => deaths > 0)) {
      const days = table("incidence", { place: last.place });
      for (const suffix of ["_lower", "_upper"]) {
        for (const day of days)
          same(
            day[`new_infections${suffix}`],
            (day.new_infections * last[`infections${suffix}`]) / last.infections,
            suffix,
          );
      }
      assert.equal(days.filter(({ provisional }) => provisional)[0].date, addDays(last.date, -29));
      // The deaths run at a steady rate by the end, and so do the infections behind them.
      const { days: reported } = places.find(({ place }) => place === last.place);
      const rate = (reported.at(-1).deaths - reported.at(-31).deaths) / 30;
      const settled = days.slice(-50, -30).map((day) => (day.new_infections * last.deaths) / last.infections);
      near(sum(settled) / 20, rate, 0.2 * rate, last.place);
    }
  });

  test(`${name}: each survey round is compared with the estimate of its own day, at each lag`, () => {
    const surveyed = places.filter(({ place }) => place !== "Chad");
    const dayOf = (place, lag) => place.days.find(({ date }) => date === addDays(place.survey.date, lag));
    for (const place of surveyed) {
      const { prevalence } = place.survey;
      for (const method of ["published", "refined"]) {
        const [later, sameDay] = ["survey_rounds", "survey_estimates"].map((name) =>
          one(table(name), { method, place: place.place }),
        );
        assertEstimate(later, expected(place, dayOf(place, 7), METHODS[method]), method, ["prevalence"]);
        assertEstimate(sameDay, expected(place, dayOf(place, 0), METHODS[method]), method, ["prevalence"]);
        assert.is(later.holds, later.prevalence_lower <= prevalence && prevalence <= later.prevalence_upper);
      }
    }
    for (const lag of [0, 18]) {
      const estimates = surveyed.map((place) => expected(place, dayOf(place, lag), METHODS.refined).prevalence);
      const errors = estimates.map(({ central }, at) => Math.abs(Math.log(central / surveyed[at].survey.prevalence)));
      const row = one(table("validation"), { ifr_set: "verity", ...METHODS.refined, lag });
      same(row.survey_error, Math.exp(errors.sort((a, b) => a - b)[2]), `lag ${lag}`);
      const contained = estimates.filter(
        ({ lower, upper }, at) => lower <= surveyed[at].survey.prevalence && surveyed[at].survey.prevalence <= upper,
      );
      same(row.survey_coverage, contained.length / 5, `lag ${lag}`);
    }
  });

  test(`${name}: an assumption's factor is its estimate over the main one`, () => {
    for (const place of places.filter(({ place }) => place !== "Chad")) {
      const main = one(table("summary"), { place: place.place });
      const rows = table("assumptions", { place: place.place });
      for (const row of rows) same(row.factor, row.infections / main.infections, row.choice);
      same(
        one(rows, { choice: "none" }).infections,
        expected(place, place.days.at(-1), { mapping: "none" }).infections.central,
      );
      if (!isCorrected) same(one(rows, { choice: "IFRs at their upper limit" }).infections, main.infections_lower);
    }
  });
}

test("the share of deaths under 60, and the overlap with a survey's own limits", () => {
  const { places, files } = generated(5);
  const surveys = (...rows) =>
    `place,date,prevalence,lower,upper\n${rows.map((row) => `Peru,2020-04-20,${row}`).join("\n")}\n`;
  const box = sandbox({
    ...files,
    "surveys.csv": surveys("0.9,0.8,0.95", "0.9,0.000001,0.95", "0.000002,0.000001,0.9", "0.000002,0.000001,0.000003"),
    "pipeline.config.ts": configFor({ validate: true, sources: { surveys: "surveys" } }),
  });
  box.run("run", "--until", "validation");
  const rounds = only(box.table("survey_rounds"), { method: "published" });
  assert.equal(
    rounds.map(({ holds, overlaps }) => [holds, overlaps]),
    [
      [false, false],
      [false, true],
      [false, true],
      [false, false],
    ],
  );
  const variant = one(box.table("variants"), { place: places[2].place, ifr_set: "verity", ...METHODS.published });
  same(variant.share_under_60, sum(DEATH_PATTERN.slice(0, 6)));
});

test("stage 04 sorts limits that cross, and counts unplaced ages, as the library does", () => {
  const { files } = generated(5);
  // Places a little apart in life expectancy, so that some lose just one reference age.
  const tables = Array.from({ length: 40 }, (_, step) => lifeTable(80 - step / 2)).map(({ ages, ex }, step) => ({
    ages,
    ex: ex.map((years) => Number((years + 0.12 * step).toFixed(3))),
  }));
  const ifr = AGE_GROUPS.map((age, group) => ({
    age,
    central: 0.01,
    lower: group % 2 ? 0.01 : 0.004,
    upper: group % 2 ? 0.03 : 0.01,
  }));
  const box = sandbox({
    ...files,
    "life.csv":
      files["life.csv"] +
      tables.flatMap(({ ages, ex }, at) => ages.map((age, row) => `Town ${at},${age},${ex[row]}\n`)).join(""),
    "low.csv": `age,ifr,ifr_lower,ifr_upper\n${ifr.map((group) => Object.values(group)).join("\n")}\n`,
    "pipeline.config.ts": configFor({ ifr: "odriscoll", reference: "Town 0" }),
  });
  box.run("run", "--until", "map-ifr");
  const [scaled, unplaced] = [box.table("scaled_ifr"), box.table("unplaced_ages")];
  const expected = tables.map((target) => scaleIfr({ ifr, mapping: "grid", reference: tables[0], target }));
  assert.ok(expected.some((mapped) => mapped.unplaced === 1));
  for (const [at, { groups, unplaced: count }] of expected.entries()) {
    const rows = only(scaled, { place: `Town ${at}` });
    assert.equal([rows.map((row) => row.ifr_lower), rows.map((row) => row.ifr_upper)], [groups.lower, groups.upper]);
    assert.is(only(unplaced, { place: `Town ${at}` })[0]?.unplaced ?? 0, count);
  }
});

test.run();
