// Each step of the model under every choice that the analysis tries: its own, and those of its scenarios.
import { defineTable } from "../engine/table.ts";
import * as c from "./columns.ts";
import { deathShares, scaledIfr, smoothedLifeExpectancy, ungroupedIfr } from "./model.ts";

const { ifr_set, mapping } = c.choices;
const { split: _, ...shareColumns } = deathShares.columns;

export const ungroupedIfrByChoice = defineTable({
  name: "ungrouped_ifr_by_choice",
  description: "Table ungrouped_ifr for every IFR set and mapping in use",
  key: ["ifr_set", "mapping", "age"],
  columns: { ifr_set, mapping, ...ungroupedIfr.columns },
});

export const lifeExpectancyByChoice = defineTable({
  name: "life_expectancy_by_choice",
  description: "Table smoothed_life_expectancy for every mapping in use",
  key: ["mapping", "place", "age"],
  columns: { mapping, ...smoothedLifeExpectancy.columns },
});

export const scaledIfrByChoice = defineTable({
  name: "scaled_ifr_by_choice",
  description: "Table scaled_ifr for every IFR set and mapping in use",
  key: ["ifr_set", "mapping", "place", "age"],
  columns: { ifr_set, mapping, ...scaledIfr.columns },
});

export const deathSharesByChoice = defineTable({
  name: "death_shares_by_choice",
  description: "Table death_shares for every IFR set, mapping and split in use",
  key: ["ifr_set", "mapping", "split", "place", "age"],
  columns: { ...c.choices, ...shareColumns },
});

export const perDeathByChoice = defineTable({
  name: "per_death_by_choice",
  description: "Equation 3 for a single death, under every choice in use",
  key: ["ifr_set", "mapping", "split", "place"],
  columns: { ...c.choices, place: c.place, per_death: c.perDeathInterval.per_death },
});

export const boundsByChoice = defineTable({
  name: "bounds_by_choice",
  description: "Table per_death_by_choice with its bounds",
  key: ["ifr_set", "mapping", "split", "place"],
  columns: { ...c.choices, place: c.place, ...c.perDeathInterval },
});
