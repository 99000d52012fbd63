// The places with the most deaths, and the method in more detail.

import { describeIfr, describeInterval, describePool, SPLIT_WORDS, traitsOf } from "../../analysis/describe.ts";
import { list, plural, whole } from "../../common/format.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import type { Row } from "../../engine/table.ts";
import { doubtsAbout } from "../../figures/doubts.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import { known } from "../../tables/views.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks, groupRow, placesOf } from "../data.ts";
import type { Block, DisplayTable, Inline, Section } from "../document.ts";
import { factsOf, given, paragraph, prose } from "../document.ts";
import { infectionFacts, placeFacts, rangeOf, twoDigits, unboundedNote } from "../headline.ts";
import { remarksAbout } from "./trust.ts";

/** Up to this many places are all listed with the result. */
export const FEW_PLACES = 30;

const areMostDeaths = ({ featured, summary }: ReportData): boolean =>
  featured.every((row, rank) => row === summary[rank]);

/** The places of a group, as in "people had been infected in …". */
export function whereOf(
  data: ReportData,
  total: Row<typeof t.groups>,
  format = (count: number): string => plural(count, "place"),
): Inline[] {
  const { group, places } = total;
  const count = factsOf(t.groups, total)("places", format);
  if (group !== "all" && group !== "featured") return prose`${given(group)} (${count})`;
  if (places === 1) return placesOf(data, group).map(given);
  if (places === groupRow(data, "all").places) return prose`${places === 2 ? "the" : "all"} ${count}`;
  return prose`the ${count} ${areMostDeaths(data) ? "with the most deaths" : "shown here"}`;
}

export function estimatesTable(data: ReportData, rows: ReportData["summary"]): DisplayTable {
  const doubts = doubtsAbout(data.methodSettings.corrected ? data.undercount : []);
  const place = rows.map((row) => row.place);
  const isAll = rows.length === data.summary.length;
  const notes = [
    rows.some((row) => row.ratio !== null) && "The ratio is infections divided by confirmed cases.",
    doubts.note(place).trim(),
    ...(data.summary.length > 1 ? remarksAbout(data)(rows) : []),
  ];
  return {
    title: `The estimate${data.summary.length === 1 ? "" : isAll ? " for each place" : " for the places in the figures"}`,
    header: ["Place", "Infections", "Lower", "Upper", "Share infected", "Deaths", "Confirmed", "Ratio"],
    rows: rows.map((row) => {
      const { prevalence, deaths, confirmed, ratio } = placeFacts(row);
      return [
        doubts.name(row.place),
        ...infectionFacts(factsOf(t.summary, row), whole),
        prevalence,
        deaths,
        confirmed,
        ratio,
      ];
    }),
    textColumns: 1,
    note: notes.filter(Boolean).join(" "),
    source: cite(t.summary, isAll ? {} : { place }),
  };
}

export function placesSection(data: ReportData, shown: string): Section {
  const { featured, summary } = data;
  return {
    id: "places",
    title:
      summary.length === 1
        ? "Over time"
        : featured.length < summary.length
          ? "The places in the figures"
          : "More on each place",
    blocks: [...featuredBlocks(data), ...figureBlocks(data, ...["1", "2", "3"].filter((name) => name !== shown))],
  };
}

function featuredBlocks(data: ReportData): Block[] {
  const total = groupRow(data, "featured");
  if (total.places === 1 || total.deaths === 0) return [];
  const stated = factsOf(t.groups, total);
  const [infections, lower, upper] = infectionFacts(stated);
  const means =
    total.mean_ratio_upper === null
      ? []
      : prose`, and the means of the bounds are ${stated("mean_ratio_lower", twoDigits)} and ${stated("mean_ratio_upper", twoDigits)}`;
  const sentences = [
    total.places < groupRow(data, data.params.headline).places &&
      prose`There were an estimated ${infections} infections in ${whereOf(data, total)}, with an interval of ${rangeOf(lower, upper)}.${unboundedNote(data.featured)} `,
    total.mean_ratio !== null &&
      prose`On average, a place has ${stated("mean_ratio", twoDigits)} times as many infections as confirmed cases${means}.
        For these places together, the ratio is ${stated("ratio", twoDigits)}. `,
  ];
  const named = (row: Row<typeof t.summary>, fact: "infections" | "prevalence"): Inline[] =>
    prose`${placeFacts(row)[fact]} (${given(row.place)})`;
  const byShare = known(data.featured, "prevalence").sort((a, b) => b.prevalence - a.prevalence);
  const [highest, lowest] = [byShare[0], byShare.at(-1)];
  const largest = data.featured.reduce((a, b) => (b.infections > a.infections ? b : a));
  const shares =
    highest && lowest && highest !== lowest
      ? prose` The share of people ever infected runs from ${named(lowest, "prevalence")} to ${named(highest, "prevalence")}.`
      : [];
  return [
    paragraph`${sentences.flatMap((sentence) => sentence || [])}The largest estimate${data.featured.length < data.summary.length ? " among these places" : ""} is ${named(largest, "infections")}.${shares}`,
  ];
}

export function methodSection(data: ReportData): Section {
  const { params, sets, methodSettings, places } = data;
  const name = { code: labelOfSettings(methodSettings) };
  const withShare = places.filter(({ recorded }) => recorded !== 1).map((row) => row.place);
  const survey = methodSettings.calibrated
    ? " Part of a large undercount is instead spread evenly over a country’s regions. The estimate is then moved toward the country’s antibody survey."
    : "";
  const steps = methodSettings.corrected
    ? prose`The method ${name} multiplies a place’s recorded deaths by its undercount, and by the number of infections for each
        death. That number follows from the place’s age structure and from infection fatality rates (IFRs), here ${given(describePool(sets, methodSettings.choices))}.${survey}`
    : prose`The method ${name} shares a place’s deaths among the age groups, using ${SPLIT_WORDS[params.split]}. It divides each
        group’s deaths by its infection fatality rate (IFR), and uses the ${given(describeIfr(sets[0], params.mapping))}.`;
  const shares =
    withShare.length > 0 ? prose` A given share of deaths recorded is used for ${given(list(withShare, 3))}.` : [];
  const total =
    places.length > 1 ? `A total is the sum of the places’ estimates. ${traitsOf(methodSettings).total} ` : "";
  return {
    id: "method",
    title: "The method",
    blocks: [
      paragraph`${steps}${shares} ${given(describeInterval(methodSettings, places))}`,
      paragraph`${total}Deaths follow infections by some weeks, so the estimate lacks the latest infections.`,
    ],
  };
}
