// Age groups that are open or wide, in each kind of input.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { range } from "../../src/common/collections.ts";
import { sum } from "../../src/common/statistics.ts";
import { estimateInfections, readIfr, readLifeTables, scaleIfr, splitDeaths, VERITY_IFR } from "../../src/index.ts";
import { deathsCsv, demography, lifeTable, OWN_TABLES, PEOPLE } from "../support/invented.ts";
import { nearRelative, sandbox } from "../support/sandbox.ts";

const flat = (age, ifr) => ({ age, central: ifr, lower: ifr / 2, upper: 2 * ifr });
const fileOf = (text) => ({ name: "in.csv", bytes: Buffer.from(text) });

test("with groups of five or ten years and an open last one, the estimate is within a tenth of a direct calculation", () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const cases = fc.record({
    width: fc.constantFrom(5, 10),
    open: fc.integer({ min: 50, max: 80 }),
    slope: between(0.06, 0.14),
    growth: between(-0.005, 0.035),
  });
  fc.assert(
    fc.property(cases, ({ width, open, slope, growth }) => {
      const population = range(9).map((group) => 1e6 * Math.exp(-10 * growth * group - (group / 8) ** 6));
      const peopleAt = (year) => population[Math.floor(year / 10)] / 10;
      const ages = [
        0,
        ...range(20)
          .map((step) => open - step * width)
          .filter((age) => age > 0)
          .reverse(),
      ];
      const yearsOf = (group) => range(90).slice(ages[group], ages[group + 1]);
      const people = ages.map((_, group) => sum(yearsOf(group).map(peopleAt)));
      const dead = ages.map((_, group) =>
        sum(yearsOf(group).map((year) => peopleAt(year) * 0.1 * Math.exp(slope * (year - 85)))),
      );
      const ifr = ages.map((age, group) => flat(age, dead[group] / people[group]));
      const { infections } = estimateInfections({ deaths: 900, ifr, mapping: "none", split: "equal-risk", population });
      nearRelative(infections.central, (900 * sum(people)) / sum(dead), 0.1);
    }),
    { seed: 2020, numRuns: 300 },
  );
});

test("an open group's IFR is never exceeded, under any mapping", () => {
  const ifr = [flat(0, 1e-4), flat(40, 1e-3), flat(65, 0.008)];
  for (const mapping of ["grid", "continuous", "none"]) {
    const { years } = scaleIfr({ ifr, mapping, reference: lifeTable(76), target: lifeTable(74) });
    for (const year of [70, 80, 89]) nearRelative(years[year], 0.008, 1e-12, mapping);
    assert.ok(years[55] < 0.008);
  }
  for (const groups of [[flat(0, 0.01)], [flat(0, 0.01), flat(60, 0.01)]])
    for (const rate of scaleIfr({ ifr: groups, mapping: "none" }).years) nearRelative(rate, 0.01, 1e-12);
});

test("a last group is open unless it ends before 89, and a closed one keeps its own mean", async () => {
  const read = (last) =>
    readIfr(
      fileOf(`age,ifr,lower,upper\n0-39,0.0001,0.0001,0.0001\n40-59,0.001,0.001,0.001\n${last},0.01,0.01,0.01\n`),
    );
  for (const label of ["60+", "60", "60-99", "60 to 120"]) {
    const { groups, notes } = await read(label);
    nearRelative(scaleIfr({ ifr: groups, mapping: "none" }).groups.central[8], 0.01, 1e-12, label);
    assert.match(notes.join(), "in.csv, line 4: all ages from 60 get the same IFR");
  }
  const { years } = scaleIfr({ ifr: (await read("60-79")).groups, mapping: "none" });
  nearRelative(sum(years.slice(60, 80)) / 20, 0.01, 1e-9);
});

test("deaths at 65 to 120 are shared as those at 65+ are", () => {
  const ifr = scaleIfr({ ifr: VERITY_IFR, mapping: "none" }).groups;
  const observed = [
    { age: 0, count: 20 },
    { age: 65, count: 80 },
  ];
  const shares = (groups) => splitDeaths({ split: "observed", ifr, population: PEOPLE, observed: groups });
  assert.equal(shares([...observed, { age: 121, count: 0 }]), shares(observed));
});

test("a life table that ends below 80 gets a warning", async () => {
  const { notes } = await readLifeTables(fileOf("place,age,ex\nA,0,80\nA,20,61\nA,40,42\nA,60,23\nA,70+,15\n"));
  assert.match(notes.join(), "line 6: the life table of A ends at 70");
});

test("a wide group of people is split like its country's, and otherwise gets a warning; so do wide groups of IFRs", () => {
  const box = sandbox({ ...demography(["Peru"]), "deaths.csv": deathsCsv(["Cusco"]) });
  const wide = (place) =>
    `${place},0-19,${sum(PEOPLE.slice(0, 2))}\n${place},20-79,${sum(PEOPLE.slice(2, 8))}\n${place},80+,${PEOPLE[8]}\n`;
  const args = ["estimate", "--deaths", "deaths.csv", "--borrow", "Peru", "--method", "refined", ...OWN_TABLES];
  const [fine] = box.rows(...args);
  box.write("people.csv", box.read("people.csv") + wide("Cusco"));
  const [split] = box.rows(...args);
  nearRelative(split.infections, fine.infections, 1e-12);
  assert.match(split.flags, "oldest-ages-split");
  box.write("people.csv", `place,age,population\n${wide("Peru")}`);
  assert.match(box.run(...args).stderr, "The people of Peru aged 0–19 and 20–79 were shared evenly");

  box.write(
    "people.csv",
    `place,age,population\n${range(9)
      .map((group) => `Peru,${10 * group},${Math.round(5e6 * 0.6 ** group)}\n`)
      .join("")}`,
  );
  const warningsWith = (rates) => {
    box.write("ifr.csv", `age,ifr\n${rates}\n`);
    return box.run(...args, "--ifr", "ifr.csv", "--mapping", "none").stderr;
  };
  assert.match(warningsWith("0-19,0.00003\n20-79,0.005\n80+,0.08"), /wide age groups \(0–19 and 20–79\).* Cusco \(\+/);
  assert.not.match(warningsWith("0-19,0.00003\n20-29,0.0003\n30-39,0.0008\n40-49,0.002\n50+,0.02"), "wide age groups");
});

test.run();
