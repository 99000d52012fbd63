// A file of one row.
export default {
  sources: { life: { file: "life.csv" }, people: { file: "people.csv" }, deaths: { file: "deaths.csv" } },
  analyses: {
    main: { sources: { deaths: "deaths", lifeTable: "life", population: "people" }, formats: [], method: "refined" },
  },
};
