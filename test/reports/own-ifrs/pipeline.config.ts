// The user's own IFRs, in 2022.
export default {
  sources: {
    life: { file: "life.csv" },
    people: { file: "people.csv" },
    deaths: { file: "deaths.csv" },
    rates: { file: "rates.csv", unit: "fraction" },
  },
  ifrSets: { ours: { source: "rates", label: "our study" } },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people" },
      formats: [],
      title: "Another disease",
      method: "refined",
      ifr: "ours",
      mapping: "none",
    },
  },
};
