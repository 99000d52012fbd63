import { test } from "uvu";
import * as assert from "uvu/assert";
import { unknownField } from "../../src/figures/fields.ts";

const data = { values: [{ place: "Peru", deaths: 3, "a.b": 1, nested: { x: 1 } }] };
const strayIn = (spec) => unknownField({ data, mark: "bar", ...spec })?.field;
const x = (field, more) => ({ encoding: { x: { field, ...more } } });

test("a misspelt field is found in an encoding, a layer, a sort, a transform and an expression", () => {
  const specs = [
    x("daeths"),
    { layer: [x("deaths"), x("daeths")] },
    x("place", { sort: { field: "daeths" } }),
    { transform: [{ aggregate: [{ op: "count", as: "n" }], groupby: ["daeths"] }] },
    { transform: [{ calculate: "2 * datum.daeths", as: "twice" }] },
    { transform: [{ filter: "datum['daeths'] > 0" }] },
    { repeat: ["deaths", "daeths"], spec: x({ repeat: "repeat" }) },
  ];
  assert.equal(
    specs.map(strayIn),
    specs.map(() => "daeths"),
  );
});

test("fields that transforms make, nested ones and modes are not taken for misspellings", () => {
  const specs = [
    { transform: [{ calculate: "2 * datum.deaths", as: "twice" }], ...x("twice", { stack: "zero" }) },
    { transform: [{ fold: ["deaths"] }], ...x("value") },
    { transform: [{ bin: true, field: "deaths", as: "bin" }], ...x("bin_end") },
    { transform: [{ pivot: "place", value: "deaths" }], ...x("Peru") },
    {
      transform: [
        { lookup: "place", from: { data: { values: [{ name: "Peru", size: 2 }] }, key: "name", fields: ["size"] } },
      ],
      ...x("size"),
    },
    x("nested.x", { axis: { labelExpr: "datum.label" } }),
    x("a\\.b"),
    { data: { values: "n\n1", format: { type: "csv" } }, ...x("n") },
  ];
  assert.equal(
    specs.map(strayIn),
    specs.map(() => undefined),
  );
});

test.run();
