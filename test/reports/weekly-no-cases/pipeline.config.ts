// The new deaths of each week, with no cases, and excess deaths that add up over months.
export default {
  sources: {
    life: { file: "life.csv" },
    people: { file: "people.csv" },
    deaths: { file: "deaths.csv" },
    excess: { file: "excess.csv", counts: "daily" },
  },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people", excessDeaths: "excess" },
      formats: [],
      method: "corrected",
    },
  },
};
