// Epidemic curves by day of infection.

import { itemAt, lastOf } from "../common/collections.ts";
import { dayOf, isoOf, shortDate } from "../common/dates.ts";
import { compact } from "../common/format.ts";
import { extent } from "../common/statistics.ts";
import type { Row } from "../engine/table.ts";
import { dailyCounts, sevenDayMeans } from "../model/by-day/daily-counts.ts";
import type { Delay } from "../model/by-day/delay.ts";
import { PROVISIONAL_DAYS } from "../model/by-day/incidence.ts";
import { peakOf } from "../model/by-day/peak.ts";
import { cite } from "../tables/citation.ts";
import { type Daily, totalsOf } from "../tables/daily.ts";
import * as t from "../tables/index.ts";
import { dayAxis } from "./charts/axes.ts";
import type { Curve } from "./charts/curves.ts";
import { ACCENT } from "./charts/theme.ts";
import { coloursFor } from "./colours.ts";
import type { Doubts } from "./doubts.ts";
import type { Figure } from "./figure.ts";

export interface IncidenceData {
  incidence: Daily<Row<typeof t.incidence>>;
  counts: Daily<Row<typeof t.counts>>;
  delay: Delay;
  doubts: Doubts;
  basis: string;
}

const LARGE_POPULATION = 50_000_000;
/** A panel is too narrow to show more. */
const MOST_POINTS = 200;

export const incidenceFigure = (data: IncidenceData, featured: readonly string[]): Figure | undefined =>
  figureOf(data, featured, coloursFor(featured), {
    id: "figure-incidence",
    label: "Incidence figure",
    title: "Infections by the day on which they happened",
  });

export function largeCountriesFigure(data: IncidenceData, places: readonly Row<typeof t.places>[]): Figure | undefined {
  const large = places
    .filter(({ population }) => (population ?? 0) >= LARGE_POPULATION)
    .sort((a, b) => (b.population ?? 0) - (a.population ?? 0))
    .map(({ place }) => place);
  const title = `The epidemic in each country of ${LARGE_POPULATION / 1e6} million people or more`;
  return figureOf(data, large, () => ACCENT, { id: "figure-curves", label: "Epidemic curves", title });
}

function figureOf(
  data: IncidenceData,
  places: readonly string[],
  colour: (place: string) => string,
  names: Pick<Figure, "id" | "label" | "title">,
): Figure | undefined {
  const curves = places.flatMap((place) => curveOf(data, place, colour(place)) ?? []);
  if (curves.length === 0) return undefined;
  const dates = extent(curves.flatMap(({ points }) => points.map(({ x }) => x))).map(isoOf);
  const cases = curves.some(({ behind }) => behind.length > 0)
    ? " Grey: new confirmed cases each day, as a seven-day mean."
    : "";
  return {
    ...names,
    subtitle: `New infections each day${curves.length > 1 ? "; each panel has its own scale" : ""}.${cases} Dotted, on a tint: the last ${PROVISIONAL_DAYS} days, which are provisional. ${data.basis}.${data.doubts.note(places)}`,
    caption: `Deaths are moved back by the time from infection to death, ${data.delay.mean} days on average. Most deaths from the provisional days have not happened yet, and a backlog of deaths reported at once shows as a false spike. A day is called a peak only if infections fall after it before the provisional days, and no backlog explains it. One ratio of infections to deaths is used for all days, so the interval is the same factor throughout.`,
    source: cite(t.incidence, { place: places }),
    chart: { kind: "curves", curves, x: dayAxis(dates, 4) },
  };
}

function curveOf(
  { incidence, counts, delay, doubts }: IncidenceData,
  place: string,
  colour: string,
): Curve | undefined {
  const days = incidence.of(place);
  const some = days.find((day) => day.new_infections > 0);
  if (!some) return undefined;
  const found = peakOf(totalsOf(counts, place, "deaths"), delay);
  const peak = (found && incidence.on(place, isoOf(found.day))) ?? lastOf(days);

  const cases = totalsOf(counts, place, "confirmed");
  const behind = sevenDayMeans(dailyCounts(cases)).map((y, index) => ({ x: itemAt(cases, 0).day + 1 + index, y }));
  const points = days.map((day) => ({ x: dayOf(day.date), y: day.new_infections, provisional: day.provisional }));
  const step = Math.ceil(days.length / MOST_POINTS);
  const lastDay = dayOf(lastOf(days).date);
  const isShown = ({ x }: { x: number }): boolean =>
    x <= lastDay && x >= itemAt(points, 0).x && (lastDay - x) % step === 0;
  const when = `${shortDate(peak.date, days.length > 400)}${peak.provisional ? ", provisional" : ""}`;
  const height = `${when}:\n${compact(peak.new_infections)} (${compact(peak.new_infections_lower)}–${compact(peak.new_infections_upper)})`;
  const notes = {
    peak: `Peak on ${height}`,
    rising: `No peak by ${height}`,
    backlog: "No clear peak: deaths\nwere reported in bursts",
  };
  return {
    name: doubts.name(place),
    note: notes[found?.kind ?? "rising"],
    colour,
    factors: [some.new_infections_lower / some.new_infections, (some.new_infections_upper ?? 0) / some.new_infections],
    points: points.filter(isShown),
    behind: behind.filter(isShown),
  };
}
