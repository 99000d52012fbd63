// Looks up any place, and draws it from the tables' own values.
import { flagClause, isGrave } from "../../analysis/flags.ts";
import { itemAt } from "../../common/collections.ts";
import { isoOf, longDate } from "../../common/dates.ts";
import { capital, percent, plural, whole } from "../../common/format.ts";
import { dayAxis, linearAxis } from "../../figures/charts/axes.ts";
import { ACCENT } from "../../figures/charts/theme.ts";
import type { Html } from "../html/markup.ts";
import { html, scroller } from "../html/markup.ts";
import type { PageData, PageFigure, PagePlace } from "../html/page-data.ts";
import { byId, element, keepInAddress, namesFound, write } from "./dom.ts";
import { bringToLife } from "./live-figure.ts";

function curveOf({ place, days, central, lower, upper }: PagePlace): PageFigure {
  const points = days.map((x, at) => ({
    x,
    y: central[at] ?? 0,
    lower: lower[at] ?? 0,
    upper: upper[at] ?? central[at] ?? 0,
  }));
  return {
    title: `${place}: people ever infected`,
    subtitle: "The estimate from the deaths up to each day, and its interval.",
    caption: "",
    chart: {
      kind: "lines",
      lines: [{ label: "Estimate", colour: ACCENT, points }],
      x: dayAxis(days.map(isoOf), 5),
      y: linearAxis(
        points.flatMap((point) => [point.lower, point.upper]),
        "count",
        "Infections",
      ),
      height: 240,
    },
  };
}

function sentences(row: PagePlace): Html {
  const fact = (column: keyof PagePlace, text: string): Html =>
    html`<a class="fact" href="#${row.how}${column !== "infections" && `.${column}`}">${text}</a>`;
  const [infections, lower] = [
    fact("infections", whole(row.infections)),
    fact("infections_lower", whole(row.infections_lower)),
  ];
  const upper =
    row.infections_upper === null ? "or more" : html`to ${fact("infections_upper", whole(row.infections_upper))}`;
  const share = row.prevalence !== null && html` That is ${fact("prevalence", percent(row.prevalence))} of its people.`;
  const deaths = fact("deaths", plural(row.deaths, "death"));
  const flags = row.flags?.split(" ") ?? [];
  const flagged = flags.map((flag) => `${capital(flagClause(flag))}.`).join(" ");
  return html`<p>By ${longDate(row.date)}, ${row.place} had recorded ${deaths}. The estimate is ${infections} infections (${lower} ${upper}).${share}</p>
    ${row.remarks.map((remark) => html`<p>${remark}</p>`)}
    ${flagged && html`<p class="${flags.some(isGrave) ? "problem" : "note"}">${flagged}</p>`}`;
}

export function startPlaceSearch({ places, figures, leftOut }: PageData): void {
  const search = byId<HTMLInputElement>("place-search");
  let shown: PagePlace | undefined;

  function show(row: PagePlace): void {
    write(byId("place-answer"), sentences(row));
    if (row === shown) return;
    shown = row;
    byId("place-figures").replaceChildren();
    const assumptions = figures[row.assumptions ?? ""];
    for (const figure of [...(row.days.length > 1 ? [curveOf(row)] : []), ...(assumptions ? [assumptions] : [])]) {
      const node = byId("place-figures").appendChild(element("figure", { "data-place": row.place }));
      const caption = figure.caption && html`<figcaption>${figure.caption}</figcaption>`;
      write(node, html`${scroller(figure.title, html``)}${caption}`);
      bringToLife(node, figure);
    }
  }
  const names = [...places.map(({ place }) => place), ...leftOut.map(({ name }) => name)];
  function lookUp(): void {
    const [at = -1] = names.includes(search.value) ? [names.indexOf(search.value)] : namesFound(search.value, names);
    const [row, omitted] = [places[at], leftOut[at - places.length]];
    keepInAddress({ lookup: search.value && names[at] }, search.value ? "#any-place" : "");
    byId("any-place").classList.toggle("screen", !search.value);
    if (row) return void show(row);
    shown = undefined;
    byId("place-figures").replaceChildren();
    const words = omitted
      ? `${omitted.name} is in the file of deaths, but was left out: ${omitted.reason}.`
      : "No place has that name.";
    write(byId("place-answer"), html`<p>${words}</p>`);
  }
  search.addEventListener("input", lookUp);
  addEventListener("place", (event) => {
    search.value = (event as CustomEvent<string>).detail;
    lookUp();
    byId("any-place").scrollIntoView();
  });

  byId("place-body").hidden = false;
  search.placeholder = itemAt(places, 0).place;
  search.value = new URLSearchParams(location.search).get("lookup") ?? "";
  const { hash } = location;
  lookUp();
  keepInAddress({}, hash);
}
