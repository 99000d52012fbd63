import { randomLcg } from "d3-random";
import { range } from "../src/common/collections.ts";
import { addDays } from "../src/common/dates.ts";

const DAYS = 1143;

/** Invented deaths in the layout of JHU's US file. */
export function countiesCsv(places: number): string {
  const random = randomLcg(1);
  const header = [
    "iso3",
    "Admin2",
    "Province_State",
    "Country_Region",
    "Population",
    ...range(DAYS).map((day) => addDays("2020-01-22", day)),
  ];
  const rows = range(places).map((place) => {
    const population = Math.round(5000 + 500_000 * random() ** 3);
    let deaths = 0;
    const counts = range(DAYS).map(() => {
      deaths += (random() * population) / 200_000;
      return Math.floor(deaths);
    });
    return ["USA", `County ${place}`, `State ${place % 50}`, "US", population, ...counts];
  });
  return `${[header, ...rows].map((row) => row.join(",")).join("\n")}\n`;
}

/** Invented deaths and cases with a row for each county and day, sorted by day as the New York Times' file is. */
export function longCountiesCsv(places: number): string {
  const random = randomLcg(1);
  const deaths = new Array<number>(places).fill(0);
  const days = range(DAYS).map((day) => {
    const date = addDays("2020-01-22", day);
    const rows = deaths.map((before, place) => {
      const total = before + (random() * (1 + (place % 7))) / 10;
      deaths[place] = total;
      return `${date},County ${place},State ${place % 50},US,${Math.floor(60 * total)},${Math.floor(total)}\n`;
    });
    return rows.join("");
  });
  return `date,county,state,country,cases,deaths\n${days.join("")}`;
}
