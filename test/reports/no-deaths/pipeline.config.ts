// A place with cases and no deaths.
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
