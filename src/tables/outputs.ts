import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";

const citation = {
  table: c.text("Table that it comes from"),
  rows: c.text("Which rows, as JSON: the allowed values of each column"),
} as const;

const formula = c.text("How it is computed from cells of other tables, as JSON");

export const figures = defineTable({
  name: "figures",
  description: "The figures, each with its caption and the rows that it shows",
  key: ["id"],
  columns: {
    id: c.text("Path below figures/, without the extension"),
    label: c.text("How a report that is numbered as the paper refers to it"),
    title: c.text("Title, as drawn"),
    caption: c.text("How to read it"),
    ...citation,
    svg: c.text("SHA-256 of the SVG file"),
  },
});

export const claims = defineTable({
  name: "claims",
  description: "The numbers printed in the paper beside the recomputed ones",
  key: ["section", "claim"],
  columns: {
    section: c.text("Where the paper prints it"),
    claim: c.text("What the number is"),
    printed: c.text("The paper's value, with its qualifier"),
    recomputed: c.text("The value here, in the same unit"),
    agrees: c.flag("Whether the two agree at the printed precision"),
    cause: c.optional(c.text("Why they differ, if that is known")),
    ...citation,
    formula: c.later(formula),
  },
});

export const crudeIfrs = defineTable({
  name: "crude_ifrs",
  description: "Each place's IFR over all ages, from table death_shares",
  key: ["place"],
  columns: {
    place: c.place,
    ifr: c.amount("fraction", "Deaths ÷ infections"),
    ifr_lower: c.amount("fraction", "The same with every age at its lower limit"),
  },
});

export const tallies = defineTable({
  name: "tallies",
  description: "The counts and sums of rows that the report states",
  key: ["name"],
  columns: { name: c.text("What is counted"), value: c.amount("any", "The result"), formula },
});
