import { from, fromArrow } from "arquero";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { diffTables } from "../../src/engine/audit/diff.ts";
import { checkTable } from "../../src/engine/store/table-check.ts";
import { decodeTable, encodeTable } from "../../src/engine/store/table-codec.ts";
import { columnsOf, defineTable, recordsOf } from "../../src/engine/table.ts";

const spec = defineTable({
  name: "sample",
  description: "",
  key: ["name"],
  columns: {
    name: { type: "string", description: "" },
    day: { type: "date", description: "", optional: true },
    rate: { type: "number", description: "", minimum: 0 },
    count: { type: "integer", description: "", optional: true },
    seen: { type: "boolean", description: "", optional: true },
  },
});
const ROWS = [
  { name: "004", day: "2020-05-13", rate: 0.1 + 0.2, count: null, seen: false },
  { name: "Côte ☃", day: null, rate: 0, count: 2 ** 40, seen: null },
  { name: "", day: "2020-05-13", rate: 1e-300, count: 0, seen: true },
];
const changed = (change) => [{ ...ROWS[0], ...change }, ...ROWS.slice(1)];

test("a table comes back from Arrow as it went in, also when it or a column is empty", () => {
  for (const rows of [ROWS, [], [ROWS[1]]]) {
    const bytes = Buffer.concat(encodeTable(checkTable(spec, rows)));
    assert.equal(recordsOf(decodeTable(bytes).columns), rows);
    assert.equal(decodeTable(bytes).spec, spec);
    assert.equal(fromArrow(bytes).objects(), rows);
  }
});

test("the hash depends on the schema and the values alone", () => {
  const { hash } = checkTable(spec, ROWS);
  const roundabout = from([{ ...ROWS[0], name: "dropped" }, ...ROWS.toReversed()])
    .derive({ extra: "op.row_number()" })
    .filter("d.extra > 1");
  assert.is(checkTable(spec, from([...ROWS, ROWS[0]]).slice(0, 3)).hash, hash);
  assert.is(checkTable(spec, roundabout.orderby({ position: "-d.extra" })).hash, hash);
  assert.is(
    checkTable(
      spec,
      ROWS.map((row) => ({ ...row, rate: row.rate || -0 })),
    ).hash,
    hash,
  );
  for (const change of [{ rate: 0.3 }, { count: 0 }, { name: "4" }, { seen: null }])
    assert.is.not(checkTable(spec, changed(change)).hash, hash);
  assert.is.not(
    checkTable({ ...spec, columns: { ...spec.columns, rate: { ...spec.columns.rate, unit: "%" } } }, ROWS).hash,
    hash,
  );
});

test("a missing or impossible value stops the stage, so that no sum can skip it", () => {
  for (const rate of [null, Number.NaN, Infinity, -1, "0.5"])
    assert.throws(() => checkTable(spec, changed({ rate })), /Table sample, row 1, column "rate"/);
  assert.throws(() => checkTable(spec, changed({ count: 1.5 })), /integer/);
  const counted = [1, 3, 2.5].map((count, row) => ({ ...ROWS[row], count }));
  assert.throws(() => checkTable(spec, counted), /row 3.*integer/, "also between two good values");
  assert.throws(() => checkTable(spec, changed({ day: "13 May" })), /column "day"/);
  assert.throws(() => checkTable(spec, from(ROWS).select("name", "rate")), /lacks its declared column "day"/);
  assert.throws(() => checkTable(spec, [...ROWS, ROWS[1]]), /rows 2 and 4 have the same key/);
});

test("a diff shows which values changed, by key, largest first", () => {
  const side = (rows) => ({
    spec,
    columns: columnsOf(
      spec,
      rows.map(([name, rate]) => ({ ...ROWS[0], name, rate })),
    ),
  });
  const [before, after] = [
    side([
      ["a", 100],
      ["b", 10],
      ["c", 1000],
      ["gone", 1],
    ]),
    side([
      ["new", 1],
      ["c", 1001],
      ["b", 5],
      ["a", 110],
    ]),
  ];
  const diff = diffTables(before, after, 0.01);
  assert.equal(
    diff.changed.map((cell) => [cell.key.name, cell.column, cell.old, cell.new, cell.change]),
    [
      ["a", "rate", 100, 110, 0.1],
      ["b", "rate", 10, 5, -0.5],
    ],
  );
  assert.equal([diff.added[0].name, diff.removed[0].name, diff.withinTolerance], ["new", "gone", 1]);
  assert.is(diffTables(before, after).changed.length, 3);
});

test("a diff begins with the largest changes in people, and not with a small place that left zero", () => {
  const people = { type: "number", unit: "people", description: "" };
  const spec = { key: ["place"], columns: { place: {}, deaths: people, ratio: { unit: "ratio" } } };
  const side = (deaths, ratio) => ({ spec, columns: { place: ["Small", "Large"], deaths, ratio } });
  const { changed } = diffTables(side([0, 90_000], [1, 4]), side([47, 99_000], [30, 4.1]));
  assert.equal(
    changed.map(({ key, column }) => `${key.place} ${column}`),
    ["Large deaths", "Small deaths", "Small ratio", "Large ratio"],
  );
});

test.run();
