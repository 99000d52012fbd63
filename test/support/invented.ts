// Invented demography, so that tests need no real data.
export const AGES = [0, 1, ...Array.from({ length: 20 }, (_, step) => 5 * (step + 1))];

/** A falling life table. A larger `longevity` raises it at every age. */
export const lifeTable = (longevity) => ({
  ages: AGES,
  ex: AGES.map(
    (age) => 1.5 + 9 * Math.log1p(Math.exp((longevity - age) / 9)) - (age === 0 ? 1.4 : 0) + 0.03 * Math.sin(age),
  ),
});

export const PEOPLE = [12, 12, 13, 14, 13, 12, 10, 7, 4].map((share) => share * 1e5);

const quoted = (name) => `"${name.replaceAll('"', '""')}"`;

/** Files for `places`, and for China, which the default IFRs refer to. */
export function demography(places) {
  const all = ["China", ...places];
  const ex = all.flatMap((place, index) =>
    lifeTable(74 + ((index * 3) % 10)).ex.map((years, at) => `${quoted(place)},${AGES[at]},${years.toFixed(3)}`),
  );
  const people = all.flatMap((place) => PEOPLE.map((count, group) => `${quoted(place)},${10 * group},${count}`));
  return {
    "life.csv": `place,age,ex\n${ex.join("\n")}\n`,
    "people.csv": `place,age,population\n${people.join("\n")}\n`,
  };
}

export const OWN_TABLES = ["--no-wpp", "--life-table", "life.csv", "--population", "people.csv"];

/** Three days of counts for each place. */
export const deathsCsv = (places) =>
  `place,date,total_deaths,total_cases\n${places
    .flatMap((place, index) =>
      ["04-01", "04-20", "05-13"].map(
        (day, step) => `${quoted(place)},2020-${day},${(index + 2) * 40 * (step + 1) ** 2},${900 * (step + 1) ** 2}`,
      ),
    )
    .join("\n")}\n`;

/** A config for `demography` and `deaths.csv`. `choices` is the text of further keys of the analysis `main`. */
export const configText = (choices = "", more = "") => `export default {
  sources: { deaths: { file: "deaths.csv" }, life: { file: "life.csv" }, people: { file: "people.csv" } },
  analyses: {
    main: { sources: { deaths: "deaths", lifeTable: "life", population: "people" }, formats: ["svg"], ${choices} },
    ${more}
  },
};
`;

export const projectFiles = (places, choices, more) => ({
  ...demography(places),
  "deaths.csv": deathsCsv(places),
  "pipeline.config.ts": configText(choices, more),
});

export const AWKWARD = [
  "=1+1",
  "<b>x</b>",
  "a_b & 5%",
  "../x",
  "x",
  "[a|b](c)",
  "\\input{x}",
  "</script>y",
  "constructor",
];
