// What the page needs to draw any place on demand. It all comes from the tables.

import { describeWidth } from "../../analysis/describe.ts";
import { cell } from "../../analysis/terms.ts";
import { indexBy } from "../../common/collections.ts";
import { dayOf } from "../../common/dates.ts";
import type { Row } from "../../engine/table.ts";
import { isOfPlace, type StoredFigure } from "../../figures/figure.ts";
import type { Daily } from "../../tables/daily.ts";
import * as t from "../../tables/index.ts";
import type { estimates } from "../../tables/results.ts";
import { byPlace } from "../../tables/views.ts";
import type { ReportData } from "../data.ts";
import type { Deriver } from "../explain/cells.ts";
import { remarksAbout } from "../sections/trust.ts";
import { type Html, html } from "./markup.ts";
import type { PagePlace } from "./page-data.ts";

const MOST_DAYS = 80;
/** Over all places. With thousands of places, each gets fewer days. */
const MOST_POINTS = 60_000;

export function pagePlaces(
  data: ReportData,
  estimated: Daily<Row<typeof estimates>>,
  figures: readonly StoredFigure[],
  { anchorOf }: Deriver,
): PagePlace[] {
  const { summary } = data;
  const [remarksOf, widths] = [remarksAbout(data), byPlace(data.uncertainty)];
  const assumptions = indexBy(figures.filter(isOfPlace), ({ label }) => label);
  const most = Math.max(2, Math.min(MOST_DAYS, MOST_POINTS / summary.length));
  return summary.map((row) => {
    const dates = estimated.cells(row.place, "date");
    const step = Math.ceil(dates.length / most);
    const kept = <T>(cells: T[]): T[] => cells.filter((_, at) => (dates.length - 1 - at) % step === 0);
    const people = (column: `infections${"" | "_lower" | "_upper"}`): (number | null)[] =>
      kept(estimated.cells(row.place, column)).map((value) => value && Math.round(value));
    return {
      ...row,
      how: anchorOf(cell(t.summary, { place: row.place }, "infections")),
      remarks: [...remarksOf([row]), ...describeWidth(widths.get(row.place) ?? [])],
      days: kept(dates).map(dayOf),
      central: people("infections"),
      lower: people("infections_lower"),
      upper: people("infections_upper"),
      assumptions: assumptions.get(row.place)?.id ?? null,
    };
  });
}

/** The script shows this form, and writes the answer below it. */
export const placeForm = (places: readonly PagePlace[]): Html =>
  html`<noscript><p>Looking up a place needs JavaScript. The file summary.csv has every place.</p></noscript>
    <div id="place-body" hidden>
    <label for="place-search">Type a name</label>
    <input id="place-search" type="search" list="place-names" autocomplete="off">
    <datalist id="place-names">${places.map(({ place }) => html`<option value="${place}"></option>`)}</datalist>
    <div id="place-answer" role="status"></div>
    <div id="place-figures"></div>
    </div>`;
