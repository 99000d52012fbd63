// Regions with neither cases nor populations, some of whose rows are filtered out.
export default {
  sources: {
    life: { file: "life.csv" },
    people: { file: "people.csv" },
    deaths: { file: "deaths.csv", where: { cause: "covid" } },
  },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people" },
      formats: [],
      method: "corrected",
      borrow: "Spain",
    },
  },
};
