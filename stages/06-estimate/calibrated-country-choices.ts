// Not in the paper. The method `calibrated` needs the infections for each death in a region's whole country. So stages
// 05 and 06 are run again for that country, with its own life table and ages, under each choice:
//
//     k = Σ share(x) ÷ IFR(x)

import { defineStage, type Row, rows, tables as t } from "demoscale/stage";

export default defineStage({
  description: "Work out the infections for each death in the calibrated regions' countries, under each choice",
  partOf: "06-estimate",
  onlyIf: "usesCalibration",
  inputs: [t.calibrationPlaces, t.estimatedPlaces, t.lifeExpectancy, t.population],
  outputs: [t.countryChoices],
  params: ["choices"],
  whatIf: {
    params: ["ifr", "reference", "mapping", "split", "choices"],
    given: [t.estimatedPlaces, t.places],
    wanted: [t.infectionsPerDeath],
    remade: [t.deathShares, t.infectionsPerDeath],
  },

  async run({ tables, params: { choices }, whatIf, warn }) {
    const regions = tables.calibration_places.filter((d) => d.is_region && d.rounds > 0).dedupe("country");
    const countries = regions
      .lookup(tables.estimated_places, "place", "iso3", "date", "until", "deaths", "recorded", "recorded_source")
      .derive({
        place: (d) => d.country,
        life_table: (d) => d.country,
        age_structure: (d) => d.country,
        population: (d) => d.country_population,
        confirmed: () => null,
        featured: () => false,
      })
      .antijoin(tables.estimated_places, "place")
      .semijoin(tables.life_expectancy, "place")
      .semijoin(tables.population, "place");

    const country_choices: Row<typeof t.countryChoices>[] = [];
    try {
      for (const choice of countries.numRows() > 0 ? choices : []) {
        const table = whatIf({ ...choice, choices: [choice] }, { estimated_places: countries, places: countries });
        const { ifr: ifr_set, mapping, split } = choice;
        for (const { place: country, per_death } of rows(await table(t.infectionsPerDeath)))
          country_choices.push({ country, ifr_set, mapping, split, per_death });
      }
    } catch (error) {
      // A project's stage may know only the places that have deaths.
      const message = `Stages 05 and 06 cannot be run for a whole country, so its unrecorded deaths follow the recorded ones. ${(error as Error).message}`;
      warn({ code: "country-not-estimated", message, places: countries.array("place") as string[] });
      return { tables: { country_choices: [] } };
    }
    return { tables: { country_choices } };
  },
});
