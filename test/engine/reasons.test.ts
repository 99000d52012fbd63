import { test } from "uvu";
import * as assert from "uvu/assert";
import { valueChanges } from "../../src/engine/run/reasons.ts";

const between = (before, after) => valueChanges("", { list: before }, { list: after });
const [a, b] = [
  { name: "a", lag: 1 },
  { name: "b", lag: 2 },
];

test("a change in a list of named things is told by name", () => {
  assert.equal(between([a, b], [a, { ...b, lag: 3 }]), ["list.b.lag changed from 2 to 3"]);
  assert.equal(between([a], [b]), ["list.a was removed", "list.b was added"]);
  assert.equal(between([], [a]), ["list.a was added"]);
});

test("a new order is a change too, and a long value is cut short", () => {
  assert.match(between([a, b], [b, a]).join(), /^list changed from /);
  assert.ok(between([1], new Array(500).fill(1)).join().length < 120);
});

test.run();
