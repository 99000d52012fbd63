// Turns the sources into tidy tables. Every row of counts ends up in `used_rows` or, with its reason, in `left_out`.

import { defineStage } from "../src/config/define.ts";
import { rows } from "../src/engine/table.ts";
import { readPlaceCounts } from "../src/inputs/join/counts.ts";
import { dailyTables } from "../src/inputs/join/daily-tables.ts";
import { readDemography, warnOfUnusedTables } from "../src/inputs/join/demography.ts";
import { nationalAgeRows, profileRows, surveyRows, truthRows } from "../src/inputs/join/evidence.ts";
import { readIfrSets } from "../src/inputs/join/ifr-sets.ts";
import { intakeOf } from "../src/inputs/join/intake.ts";
import { describePlaces, observedRows } from "../src/inputs/join/places.ts";
import { undercountRows } from "../src/inputs/join/undercount.ts";
import { AGE_GROUPS } from "../src/model/ages.ts";
import { undercount } from "../src/tables/correction.ts";
import * as t from "../src/tables/inputs.ts";
import { sources } from "../src/tables/sources.ts";

export default defineStage({
  description: "Read the sources and join deaths, cases, life tables and populations by place",
  inputs: [sources],
  outputs: [
    t.lifeExpectancy,
    t.population,
    t.ifrSets,
    t.places,
    t.counts,
    t.falls,
    t.observedDeaths,
    undercount,
    t.profileDeaths,
    t.surveys,
    t.nationalAges,
    t.trueInfections,
    t.readings,
    t.inputFlags,
    t.usedRows,
    t.leftOut,
  ],
  params: [
    "readOptions",
    "lifeTablePeriod",
    "populationYear",
    "borrow",
    "date",
    "daily",
    "recorded",
    "top",
    "places",
    "isRecordedGiven",
    "correction",
    "ifrChoices",
    "ifrSets",
    "profilePlaces",
  ],

  async run({ tables, params, read, remember, warn }) {
    const intake = intakeOf(rows(tables.sources), params.readOptions, read, warn);
    const demography = await readDemography(intake, params, remember);
    const counts = await readPlaceCounts(intake, demography, params);
    const { places, populations } = await describePlaces(counts, demography, intake, params);
    const ifr_sets = await readIfrSets(intake, demography, params);
    warnOfUnusedTables(intake, demography, [
      ...places.flatMap((row) => [row.life_table, row.age_structure]),
      ...ifr_sets.map((row) => row.reference),
    ]);

    return {
      tables: {
        life_expectancy: [...demography.lifeTables].flatMap(([place, { iso3, ages, ex }]) =>
          ages.map((age, index) => ({ place, iso3, age, ex: ex[index]! })),
        ),
        population: [...populations].flatMap(([place, people]) =>
          AGE_GROUPS.map((age, group) => ({ place, age, population: people[group]! })),
        ),
        ifr_sets,
        places,
        ...dailyTables(counts, params.daily),
        observed_deaths: await observedRows(counts, intake),
        undercount: params.correction ? await undercountRows(intake, counts, places) : [],
        profile_deaths: await profileRows(intake, demography, params.profilePlaces),
        surveys: await surveyRows(intake, demography, places),
        national_ages: await nationalAgeRows(intake, demography),
        true_infections: await truthRows(intake),
        // These come last, when all of the above have booked their rows.
        readings: intake.readings(),
        input_flags: intake.flags(),
        used_rows: intake.usedRows(),
        left_out: intake.leftOut(),
      },
    };
  },
});
