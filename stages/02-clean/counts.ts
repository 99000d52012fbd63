// Deaths and cases, by place and day. Every row ends up in `used_rows` or, with its reason, in `left_out`.

import { calibrationInputs, NO_CALIBRATION } from "../../src/analysis/calibration-inputs.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { readPlaceCounts } from "../../src/inputs/join/counts.ts";
import { dailyTables } from "../../src/inputs/join/daily-tables.ts";
import { demographyOf } from "../../src/inputs/join/demography.ts";
import { intakeOf } from "../../src/inputs/join/intake.ts";
import { observedRows } from "../../src/inputs/join/observed.ts";
import { describePlaces } from "../../src/inputs/join/places.ts";
import { undercountTables } from "../../src/inputs/join/undercount.ts";
import { nestedPlaces } from "../../src/inputs/join/within.ts";
import { EXCESS } from "../../src/inputs/kinds/excess.ts";
import { calibrationPlaces, countryDeaths, roundCounts } from "../../src/tables/calibration.ts";
import { undercount } from "../../src/tables/correction.ts";
import * as t from "../../src/tables/index.ts";
import {
  counts,
  falls,
  inputFlags,
  lifeExpectancy,
  observedDeaths,
  population,
  readings,
  usedRows,
} from "../../src/tables/inputs.ts";
import {
  ageStructures,
  countFiles,
  countLines,
  countsLeftOut,
  estimatedPlaces,
  openPopulations,
  ownDemography,
} from "../../src/tables/steps.ts";
import { populationRows } from "../../src/tables/views.ts";

export default defineStage({
  description: "Read the counts, and join them to each place's life table and population",
  inputs: [countFiles, lifeExpectancy, ageStructures, openPopulations, ownDemography],
  outputs: [
    estimatedPlaces,
    counts,
    falls,
    population,
    observedDeaths,
    undercount,
    t.earlierUndercount,
    t.placesWithin,
    readings,
    inputFlags,
    usedRows,
    countsLeftOut,
    countLines,
    calibrationPlaces,
    roundCounts,
    countryDeaths,
  ],
  params: ["borrow", "date", "daily", "recorded", "isRecordedGiven", "usesCorrection", "usesCalibration"],
  usedIf: {
    undercount: "usesCorrection",
    earlier_undercount: "usesCorrection",
    observed_deaths: "usesObserved",
    calibration_places: "usesCalibration",
    round_counts: "usesCalibration",
    country_deaths: "usesCalibration",
  },
  narrows: { estimated_places: "places" },

  async run({ tables, params, read, warn }) {
    const intake = intakeOf(tables.count_files, { read, warn });
    const demography = demographyOf(
      rows(tables.life_expectancy),
      rows(tables.age_structures),
      rows(tables.open_populations),
      rows(tables.own_demography),
    );
    const reported = await readPlaceCounts(intake, demography, params);
    const { places, populations } = await describePlaces(reported, demography, intake, params);
    const observed = await observedRows(reported, intake);
    const excess = params.usesCorrection ? await intake.read("excessDeaths", EXCESS) : undefined;
    const undercounts = params.usesCorrection
      ? undercountTables(intake, excess, reported, places)
      : { undercount: [], earlier_undercount: [] };
    const calibration = params.usesCalibration
      ? await calibrationInputs(intake, demography, reported, places, excess)
      : NO_CALIBRATION;
    return {
      tables: {
        estimated_places: places,
        ...dailyTables(reported, params.daily),
        population: [...populations].flatMap(([place, people]) => populationRows(place, people)),
        observed_deaths: observed,
        ...undercounts,
        places_within: nestedPlaces(reported, params.borrow),
        ...calibration,
        readings: intake.readings(),
        input_flags: intake.flags(),
        used_rows: intake.usedRows(),
        count_lines: intake.lines(),
        counts_left_out: intake.leftOut(),
      },
    };
  },
});
