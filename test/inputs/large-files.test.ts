// The short cuts that large files need give what the plain ways give.
import fc from "fast-check";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { addDays } from "../../src/common/dates.ts";
import { readDeaths } from "../../src/index.ts";
import { delimitedGrids } from "../../src/inputs/cells/delimited.ts";

function rowsOf(text) {
  const rows = [];
  const [grid] = delimitedGrids("in.csv", Buffer.from(text));
  grid.each((cells, line) => rows.push([line, cells]));
  return rows;
}

test("text without quotation marks is split as the parser splits it", () => {
  const text = fc.string({ unit: fc.constantFrom("a", "1", "é", " ", ",", ",", "\n", "\r\n"), maxLength: 40 });
  const agrees = (body) => assert.equal(rowsOf(`x\n${body}`), rowsOf(`"x"\n${body}`));
  fc.assert(fc.property(text, agrees), { seed: 2020, numRuns: 500 });
});

test("a long file gives the same series in any order of its rows", async () => {
  const places = ["Peru", "Chad", "Mali"];
  const days = Array.from({ length: 300 }, (_, day) => day);
  const rows = days.flatMap((day) =>
    places.map(
      (place, rank) => `${place},${addDays("2020-01-01", day)},${day * (rank + 1)},${day === 7 ? "" : 9 * day}`,
    ),
  );
  async function holds(ordered) {
    const lines = ["place,date,total_deaths,total_cases", ...ordered];
    const { series } = await readDeaths({ name: "in.csv", bytes: Buffer.from(lines.join("\n")) });
    for (const [rank, place] of places.entries()) {
      const one = series.find((other) => other.place === place);
      assert.equal(
        [one.counts, one.cases],
        [days.map((day) => day * (rank + 1)), days.map((day) => (day === 7 ? null : 9 * day))],
      );
      assert.ok(one.dates.every((date, day) => lines[one.lines[day] - 1].startsWith(`${place},${date},`)));
    }
  }
  for (const ordered of [rows, rows.toSorted(), rows.toReversed()]) await holds(ordered);
  const shuffled = fc.shuffledSubarray(rows, { minLength: rows.length });
  await fc.assert(fc.asyncProperty(shuffled, holds), { seed: 2020, numRuns: 10 });
});

test("fractions and counts past 32 bits are kept exactly", async () => {
  const counts = [1, 2.5, 3, 2 ** 31, 2 ** 32 + 1];
  const lines = counts.map((count, day) => `Peru,2020-05-0${day + 1},${count}`);
  const bytes = Buffer.from(["place,date,total_deaths", ...lines].join("\n"));
  assert.equal((await readDeaths({ name: "in.csv", bytes })).series[0].counts, counts);
});

test.run();
