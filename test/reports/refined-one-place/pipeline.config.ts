// One place, with a given share of deaths recorded.
export default {
  sources: { life: { file: "life.csv" }, people: { file: "people.csv" }, deaths: { file: "deaths.csv" } },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people" },
      formats: [],
      method: "refined",
      recorded: 0.8,
      lag: 31,
    },
  },
};
