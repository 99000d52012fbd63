// Excess deaths for some places. One has no deaths, and one more cases than its deaths point to.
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
      world: true,
      placeFigures: false,
    },
  },
};
