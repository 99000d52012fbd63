// Counts that run into 2023.
export default {
  sources: {
    life: { file: "life.csv" },
    people: { file: "people.csv" },
    deaths: { file: "deaths.csv" },
    excess: { file: "excess.csv" },
  },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people", excessDeaths: "excess" },
      formats: [],
      method: "corrected",
    },
  },
};
