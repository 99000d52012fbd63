// A country with a national survey.
export default {
  sources: {
    life: { file: "life.csv" },
    people: { file: "people.csv" },
    deaths: { file: "deaths.csv" },
    excess: { file: "excess.csv" },
    survey: { file: "survey.csv" },
  },
  analyses: {
    main: {
      sources: {
        deaths: "deaths",
        lifeTable: "life",
        population: "people",
        excessDeaths: "excess",
        calibration: "survey",
      },
      formats: [],
      method: "calibrated",
    },
  },
};
