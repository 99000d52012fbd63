// The paper's figures. One whose data an analysis lacks, such as confirmed cases, is left out.

import { describeIfr, describeInterval, describeModel } from "../analysis/describe.ts";
import { groupBy, indexBy, itemAt, lastOf, unique, valueAt } from "../common/collections.ts";
import { dateSpan, dayOf } from "../common/dates.ts";
import { percent, plural, significant } from "../common/format.ts";
import { extent } from "../common/statistics.ts";
import { varied } from "../config/method-settings.ts";
import type { Row } from "../engine/table.ts";
import { AGE_GROUPS } from "../model/ages.ts";
import { PRINTED_IFR_SETS, SALJE_ERRATUM } from "../model/constants.ts";
import { scaleIfr } from "../model/estimate.ts";
import type { Bounds, Interval, MethodSettings } from "../model/types.ts";
import { cite } from "../tables/citation.ts";
import type { Daily } from "../tables/daily.ts";
import * as t from "../tables/index.ts";
import { boundsOf, intervalOf } from "../tables/intervals.ts";
import { byPlace, type IfrSet, known } from "../tables/views.ts";
import { type Axis, ageAxis, dayAxis, linearAxis, logAxis, percentLabel, valuesIn } from "./charts/axes.ts";
import type { Panel } from "./charts/panels.ts";
import { ACCENT, CONTRAST, DASHES, INK } from "./charts/theme.ts";
import { coloursFor } from "./colours.ts";
import type { Doubts } from "./doubts.ts";
import { type Figure, numbered } from "./figure.ts";

export interface PaperData {
  featured: Row<typeof t.places>[];
  counts: Daily<Row<typeof t.counts>>;
  scenarios: Row<typeof t.scenarios>[];
  prevalence: Row<typeof t.scenarioPrevalence>[];
  scaledIfr: Row<typeof t.scaledIfr>[];
  pattern: Row<typeof t.deathPattern>[];
  sets: IfrSet[];
  methodSettings: MethodSettings;
  /** The IFR set of Figures S5 to S7. */
  other: IfrSet | undefined;
  doubts: Doubts;
  lag: number;
}

interface Scenario {
  name: string;
  /** Ends a title, and is empty for the main model. */
  qualifier: string;
  basis: string;
}

const CASE_FATALITIES = [0.5, 0.2, 0.1, 0.05, 0.02, 0.01, 0.005, 0.002, 0.001];

export function paperFigures(data: PaperData): Figure[] {
  const { sets, methodSettings, other } = data;
  const main = { name: "main", qualifier: "", basis: describeModel(sets, methodSettings) };
  const unadjusted = {
    name: "unadjusted",
    qualifier: ", unadjusted model",
    basis: describeModel(sets, varied(methodSettings, { mapping: "none" })),
  };
  const second = other && {
    name: `ifr-${other.name}`,
    qualifier: `, IFRs of ${other.label}`,
    basis: describeModel(sets, varied(methodSettings, { ifr: other.name })),
  };
  const lagged = { ...main, name: "time-to-death", qualifier: `, against cases ${plural(data.lag, "day")} earlier` };
  return [
    caseFatality(data),
    infections("2", main, data),
    prevalence("3", main, data),
    scaledIfrs(data),
    deathPattern(data),
    infections("S3", unadjusted, data),
    prevalence("S4", unadjusted, data),
    second && infections("S5", second, data),
    second && prevalence("S6", second, data),
    other && twoIfrSets([itemAt(sets, 0), other]),
    infections("S8", lagged, data),
  ].filter((figure) => figure !== undefined);
}

const names = ({ featured }: PaperData): string[] => featured.map(({ place }) => place);

function caseFatality(data: PaperData): Figure | undefined {
  // The first few deaths are all noise, and would take a third of the plot.
  const least = data.featured.every(({ deaths }) => deaths >= 1000) ? 10 : 1;
  const series = data.featured
    .map(({ place }, rank) => ({
      place,
      rank,
      days: known(data.counts.of(place), "deaths", "confirmed").filter(
        ({ deaths, confirmed }) => deaths >= least && confirmed > 0,
      ),
    }))
    .filter(({ days }) => days.length > 0);
  if (!series.some(({ days }) => days.length > 1)) return undefined;
  const all = series.flatMap(({ days }) => days);
  const colourOf = coloursFor(names(data));
  const lines = series.map(({ place, rank, days }) => ({
    label: place,
    value: percent(lastOf(days).deaths / lastOf(days).confirmed, 3),
    colour: colourOf(place),
    dash: DASHES[rank % DASHES.length],
    points: days.map(({ confirmed, deaths }) => ({ x: confirmed, y: deaths })),
  }));

  // The x axis reaches far enough for a guide below the lowest line's end to meet the top of the plot.
  const y = logAxis(valuesIn(all, "deaths"), "count", "Deaths (log scale)");
  const [lowest] = extent(lines.map(({ points }) => lastOf(points).y / lastOf(points).x));
  const reach = y.domain[1] / (CASE_FATALITIES.find((slope) => slope <= lowest) ?? lastOf(CASE_FATALITIES));
  const x = logAxis([...valuesIn(all, "confirmed"), reach], "count", "Confirmed cases (log scale)", 1.1);
  const guides = CASE_FATALITIES.map((slope) => ({ slope, label: percentLabel(slope) }));
  return {
    ...numbered("1"),
    title: "Deaths against confirmed cases",
    subtitle: `Cumulative counts, ${dateSpan(all.map(({ date }) => date))}. Grey lines mark equal case fatality: deaths ÷ cases.`,
    caption: `${series.length > 1 ? "Each line follows one place" : "The line follows the place"} through the days on which it had ${least === 1 ? "any deaths" : "ten deaths or more"}, and the key gives the case fatality on the last day. A line that climbs across the grey guides has a rising number of deaths for each confirmed case.`,
    source: cite(t.counts, { place: names(data) }),
    chart: { kind: "paths", lines, x: { ...x, grid: false }, y: { ...y, grid: false }, height: 480, guides },
  };
}

function infections(number: string, { name, qualifier, basis }: Scenario, data: PaperData): Figure | undefined {
  const inScenario = indexBy(
    data.scenarios.filter(({ scenario }) => scenario === name),
    ({ place }) => place,
  );
  const rows = names(data).map((place) => valueAt(inScenario, place));
  const hasCases = rows.some(({ confirmed }) => confirmed !== null);
  const isLagged = name === "time-to-death";
  if (isLagged && !hasCases) return undefined;
  const colourOf = coloursFor(names(data));
  const bars = rows
    .map((row) => ({
      name: data.doubts.name(row.place),
      colour: colourOf(row.place),
      confirmed: row.confirmed,
      ratio: row.ratio,
      ...boundsOf(row),
    }))
    .sort((a, b) => b.central - a.central);
  const cases = isLagged ? `, cases up to ${dateSpan(rows.map((row) => row.confirmed_date))}` : "";
  return {
    ...numbered(number),
    title: `Estimated infections${hasCases && !isLagged ? " and confirmed cases" : ""}${qualifier}`,
    subtitle: `Deaths up to ${dateSpan(rows.map(({ date }) => date))}${cases}. ${basis}.${data.doubts.note(names(data))}`,
    caption: `${isLagged ? "Deaths follow infections by some days, so the main estimates are compared with earlier cases. " : ""}${hasCases ? "The ratio is the central estimate ÷ confirmed cases. " : ""}${describeInterval(data.methodSettings, data.featured)}`,
    source: cite(t.scenarios, { scenario: name, place: names(data) }),
    chart: { kind: "bars", bars, x: linearAxis(valuesIn(bars, "upper", "confirmed"), "count", "People", 7) },
  };
}

function prevalence(number: string, { name, qualifier, basis }: Scenario, data: PaperData): Figure | undefined {
  const rows = known(data.prevalence, "prevalence", "prevalence_lower").filter((row) => row.scenario === name);
  const isSeries = unique(rows.map(({ place }) => place)).length < rows.length;
  if (!isSeries || data.featured.every(({ deaths }) => deaths === 0)) return undefined;
  const colourOf = coloursFor(names(data));
  const panels = [...byPlace(rows)]
    .map(([place, days]) => {
      const { central, lower, upper } = intervalOf(lastOf(days), "prevalence") as Bounds;
      const interval = upper === null ? "or more" : `(${significant(lower * 100, 2)}–${percent(upper)})`;
      return {
        name: data.doubts.name(place),
        note: `${percent(central)} ${interval}`,
        colour: colourOf(place),
        points: days.map((day) => ({
          x: dayOf(day.date),
          y: day.prevalence,
          lower: day.prevalence_lower,
          upper: day.prevalence_upper ?? day.prevalence,
        })),
      };
    })
    .sort((a, b) => lastOf(b.points).y - lastOf(a.points).y);
  const dates = rows.map(({ date }) => date);
  const points = panels.flatMap((panel) => panel.points);
  const y = linearAxis(valuesIn(points, "upper"), "percent", "Share ever infected");
  return {
    ...numbered(number),
    title: `Share of the population infected${qualifier}`,
    subtitle: `${dateSpan(dates)}; central estimate and interval, with their last values. ${basis}.${data.doubts.note(names(data))}`,
    caption: `The estimate for a day rests on the deaths up to that day, so it trails the true share by the time from infection to death.${qualifier && " The vertical scale may differ from that for the main model."} ${describeInterval(data.methodSettings, data.featured)}`,
    source: cite(t.scenarioPrevalence, { scenario: name }),
    chart: { kind: "panels", panels, x: dayAxis(dates, 4), y },
  };
}

const inNineGroups = ({ groups }: IfrSet): Interval<number[]> => scaleIfr({ ifr: groups, mapping: "none" }).groups;

function ifrAxis(series: readonly Pick<Panel, "points">[]): Axis {
  const points = series.flatMap((one) => one.points);
  return logAxis(valuesIn(points, "lower", "upper", "reference"), "percent", "IFR (log scale)");
}

function scaledIfrs(data: PaperData): Figure {
  const set = itemAt(data.sets, 0);
  const reference = inNineGroups(set).central;
  const tables = byPlace(data.scaledIfr);
  // Places that borrow one life table have the same rates, and share a panel.
  const sharing = [...groupBy(data.featured, ({ life_table }) => life_table)];
  const colourOf = coloursFor(names(data));
  const panels = sharing.map(([life_table, places]) => {
    const [first] = places;
    const place =
      places.length === 1 ? first.place : `${plural(places.length, "place")} with the life table of ${life_table}`;
    const groups = valueAt(tables, life_table);
    return {
      name: place,
      note: `${percent(lastOf(groups).ifr)} at 80+`,
      colour: colourOf(first.place),
      points: groups.map((row, group) => ({
        x: row.age,
        y: row.ifr,
        lower: row.ifr_lower,
        upper: row.ifr_upper,
        reference: reference[group],
      })),
    };
  });

  return {
    ...numbered("S1"),
    title: "Infection fatality rates by age",
    subtitle: `${describeIfr(set, data.methodSettings.choices[0].mapping)}, with their limits. Dashed: before mapping.${data.methodSettings.choices.length > 1 ? " These are only the first of the rates that the method averages." : ""}`,
    caption:
      data.methodSettings.choices[0].mapping === "none"
        ? "The rates are not mapped, so the line and the dashes are the same."
        : "Each age takes the rate of the reference age with the same remaining life expectancy. A line below the dashes means that this has lowered the rates.",
    source: cite(t.scaledIfr, { place: data.featured.map((row) => row.life_table) }),
    chart: { kind: "panels", panels, x: ageAxis(4), y: ifrAxis(panels) },
  };
}

function deathPattern({ pattern }: PaperData): Figure | undefined {
  if (pattern.length === 0) return undefined;
  const styles: Record<string, object> = {
    mean: { label: "Mean of the profiles", colour: CONTRAST },
    authors: { label: "Authors’ pattern", colour: INK, dash: DASHES[1] },
  };
  const lines = [...groupBy(pattern, ({ profile }) => profile)]
    .reverse()
    .map(([profile, rows]) => ({ ...styles[profile], points: rows.map(({ age, share }) => ({ x: age, y: share })) }));
  const y = linearAxis(valuesIn(pattern, "share"), "percent", "Share of the profile");
  return {
    ...numbered("S2"),
    title: "The age pattern of deaths",
    subtitle: `${plural(lines.length - 2, "profile")} of death rates by age (grey), each scaled to sum to one, and their mean.`,
    caption: "No estimate uses this mean. The splits pattern and rates use the authors’ own values.",
    source: cite(t.deathPattern),
    chart: { kind: "lines", lines, x: ageAxis(), y, height: 330 },
  };
}

function twoIfrSets(sets: IfrSet[]): Figure {
  const lines = sets.map((set, index) => {
    const { central, lower, upper } = inNineGroups(set);
    return {
      label: `${set.label}${set.reference ? ` (${set.reference})` : ""}`,
      colour: [ACCENT, CONTRAST][index],
      dash: DASHES[index],
      points: AGE_GROUPS.map((x, group) => ({
        x,
        y: itemAt(central, group),
        lower: itemAt(lower, group),
        upper: itemAt(upper, group),
      })),
    };
  });

  return {
    ...numbered("S7"),
    title: "Two sets of infection fatality rates",
    subtitle: "Central values and limits, before any mapping.",
    caption: `A lower rate means more infections behind each death, so the gap between the lines carries over to the estimates.${sets.some(({ label }) => label === PRINTED_IFR_SETS.salje?.label) ? ` ${SALJE_ERRATUM}` : ""}`,
    source: cite(t.ifrSets, { ifr_set: sets.map(({ name }) => name) }),
    chart: { kind: "lines", lines, x: ageAxis(), y: ifrAxis(lines), height: 330 },
  };
}
