import { differenceCiede2000, filterDeficiencyDeuter, filterDeficiencyProt, filterDeficiencyTrit, rgb } from "culori";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { PLACE_COLOURS } from "../../src/figures/charts/palette.ts";
import { coloursFor } from "../../src/figures/colours.ts";

const MAY = "US,United Kingdom,Italy,Spain,France,Brazil,Belgium,Germany,Iran,Netherlands".split(",");
const JULY = "US,Brazil,United Kingdom,Mexico,Italy,France,India,Spain,Iran,Peru".split(",");
const DECEMBER = "US,Brazil,India,Mexico,United Kingdom,Peru,Italy,France,Russia,Iran".split(",");

test("any two of the palette's colours differ by 14 (CIEDE2000) under each kind of colour blindness", () => {
  const difference = differenceCiede2000();
  const sights = [rgb, ...[filterDeficiencyProt, filterDeficiencyDeuter, filterDeficiencyTrit].map((kind) => kind(1))];
  for (const see of sights) {
    const seen = PLACE_COLOURS.map((colour) => see(rgb(colour)));
    for (const [index, one] of seen.entries()) {
      for (const other of seen.slice(0, index)) assert.ok(difference(one, other) >= 14, PLACE_COLOURS[index]);
    }
  }
});

test("a country keeps its colour in any company, and no two in a built-in analysis share one", () => {
  for (const places of [MAY, JULY, DECEMBER, ["Kenya", "Ohio", "Chad"]]) {
    const countries = places.filter((place) => place !== "Ohio");
    assert.equal(
      countries.map(coloursFor(places)),
      countries.map((place) => coloursFor([place])(place)),
    );
  }
  for (const places of [MAY, JULY, DECEMBER]) assert.is(new Set(places.map(coloursFor(places))).size, 10);
});

test("regions take the colours that are left", () => {
  const places = ["Ohio", "US", "Utah", "Iowa", "Italy", "Maine"];
  assert.is(new Set(places.map(coloursFor(places))).size, 6);
});

test.run();
