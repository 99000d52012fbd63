// Looks up any place, and draws it from the tables' own values.
import { flagClause, isGrave } from "../../analysis/flags.ts";
import { itemAt } from "../../common/collections.ts";
import { isoOf, longDate } from "../../common/dates.ts";
import { capital, percent, whole } from "../../common/format.ts";
import { dayAxis, linearAxis } from "../../figures/charts/axes.ts";
import { ACCENT } from "../../figures/charts/theme.ts";
import type { PageData, PageFigure, PagePlace } from "../html/page-data.ts";
import { byId, element, searchable } from "./dom.ts";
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

function sentences(row: PagePlace): Node[] {
  const interval = `${whole(row.infections_lower)} ${row.infections_upper === null ? "or more" : `to ${whole(row.infections_upper)}`}`;
  const share = row.prevalence === null ? "" : ` That is ${percent(row.prevalence)} of its people.`;
  const flags = row.flags?.split(" ") ?? [];
  return [
    element(
      "p",
      {},
      `By ${longDate(row.date)}, ${row.place} had recorded ${whole(row.deaths)} deaths. They point to `,
      element("a", { class: "fact", href: `#${row.how}` }, whole(row.infections)),
      ` infections (${interval}).${share}`,
    ),
    ...(flags.length > 0
      ? [
          element(
            "p",
            { class: flags.some(isGrave) ? "problem" : "note" },
            flags.map((flag) => `${capital(flagClause(flag))}.`).join(" "),
          ),
        ]
      : []),
  ];
}

export function startPlaceSearch({ places, figures }: PageData): void {
  const search = byId<HTMLInputElement>("place-search");
  let shown: PagePlace | undefined;

  function show(row: PagePlace): void {
    byId("place-answer").replaceChildren(...sentences(row));
    if (row === shown) return;
    shown = row;
    byId("place-figures").replaceChildren();
    const assumptions = figures[row.assumptions ?? ""];
    for (const figure of [...(row.days.length > 1 ? [curveOf(row)] : []), ...(assumptions ? [assumptions] : [])]) {
      const box = element("div", { class: "scroll", tabindex: "0", role: "group", "aria-label": figure.title });
      const node = element(
        "figure",
        { "data-place": row.place },
        box,
        ...(figure.caption ? [element("figcaption", {}, figure.caption)] : []),
      );
      byId("place-figures").append(node);
      bringToLife(node, figure);
    }
  }
  search.addEventListener("input", () => {
    const typed = searchable(search.value);
    const matching = (test: (name: string) => boolean): PagePlace | undefined =>
      places.find(({ place }) => test(searchable(place)));
    const row =
      places.find(({ place }) => place === search.value) ??
      matching((name) => name === typed) ??
      matching((name) => name.startsWith(typed)) ??
      matching((name) => name.includes(typed));
    if (row) return show(row);
    shown = undefined;
    byId("place-figures").replaceChildren();
    byId("place-answer").replaceChildren(element("p", {}, "No place has that name."));
  });
  byId("place-body").hidden = false;
  search.placeholder = itemAt(places, 0).place;
  show(itemAt(places, 0));
}
