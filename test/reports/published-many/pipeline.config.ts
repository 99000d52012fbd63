// The paper's method, with a place that is left out, one without deaths, a group, a survey and a scenario.
export default {
  sources: { life: { file: "life.csv" }, people: { file: "people.csv" }, deaths: { file: "deaths.csv" } },
  analyses: {
    main: {
      sources: { deaths: "deaths", lifeTable: "life", population: "people" },
      formats: [],
      method: "published",
      top: 3,
      lag: 31,
      groups: { South: ["Peru", "Kenya"] },
      localSurveys: [{ name: "A town", place: "Spain", date: "2020-05-01", prevalence: 0.05 }],
      scenarios: { half: { recorded: 0.5 } },
    },
  },
};
