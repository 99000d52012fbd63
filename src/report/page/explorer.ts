// The explorer's form, its answer, and its state in the page's address.

import { itemAt, lastOf, unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { messageOf } from "../../common/errors.ts";
import { capital, percent, significant, whole } from "../../common/format.ts";
import { ratio, sum } from "../../common/statistics.ts";
import { varied } from "../../config/method-settings.ts";
import { ageLabel } from "../../model/ages.ts";
import type { Interval } from "../../model/types.ts";
import type { ExplorerData, PagePlace } from "../html/page-data.ts";
import { THE_METHODS_OWN } from "../html/page-data.ts";
import { button, byId, element, keepInAddress } from "./dom.ts";
import { type Answer, explore, type Question, undercountOn } from "./explore.ts";

const FIELDS = ["place", "date", "ifr", "method", "mapping", "split", "recorded", "survey"] as const;
type Field = (typeof FIELDS)[number];

/** Gives whether the address has any of the explorer's settings. It keeps only those that the reader has changed. */
export function startExplorer(data: ExplorerData, reported: readonly PagePlace[]): boolean {
  const form = byId<HTMLFormElement>("explorer-form");
  const field = (name: Field): HTMLInputElement => byId(`explore-${name}`);
  const chosenPlace = (): Question["place"] => data.places.find(({ place }) => place === field("place").value)!;
  const ownMethod = itemAt(Object.keys(data.methods), 0);
  const defaults: Record<Field, () => string> = {
    place: () => itemAt(data.places, 0).place,
    date: () => lastOf(data.dates),
    ifr: () => (data.methods.corrected ? THE_METHODS_OWN : data.sets[0].name),
    method: () => ownMethod,
    mapping: () => THE_METHODS_OWN,
    split: () => THE_METHODS_OWN,
    recorded() {
      const undercount =
        data.methods[field("method").value]?.corrected && undercountOn(data, chosenPlace(), field("date").value);
      return String(
        Number(undercount ? (100 / undercount.factor).toPrecision(4) : (100 * chosenPlace().recorded).toPrecision(12)),
      );
    },
    survey: () => "",
  };
  const saved = new URLSearchParams(location.search);
  const edited = new Set<Field>();
  for (const name of FIELDS) {
    // A control refuses a value that it does not offer, and is then empty.
    field(name).value = saved.get(name) ?? "";
    if (field(name).value) edited.add(name);
  }
  Object.assign(field("date"), { min: data.dates[0], max: data.dates.at(-1) });

  /** A project may replace a stage, and the method calibrated is not run here. The report has only the last day. */
  function differenceNote({ place }: Question, { date }: Answer): Node[] {
    if (date !== place.date) return [];
    const inReport = reported.find((row) => row.place === place.place)?.infections ?? 0;
    const here = explore(data, { place, date, settings: data.methods[ownMethod]!, recorded: null, survey: null });
    const words = `The report has ${whole(inReport)} infections for this day. It uses a survey or a stage of its own, which this form leaves out.`;
    return Math.abs(here.infections.central - inReport) <= 1e-6 * inReport
      ? []
      : [element("p", { class: "problem" }, words)];
  }

  function update(): void {
    for (const name of FIELDS) if (!edited.has(name)) field(name).value = defaults[name]();
    const changes = (["ifr", "mapping", "split"] as const).map((name) => [name, field(name).value]);
    const question: Question = {
      place: chosenPlace(),
      date: field("date").value,
      settings: varied(
        data.methods[field("method").value]!,
        Object.fromEntries(changes.filter(([, value]) => value !== THE_METHODS_OWN)),
      ),
      recorded: edited.has("recorded") ? field("recorded").valueAsNumber / 100 : null,
      survey: field("survey").value ? field("survey").valueAsNumber / 100 : null,
    };
    byId("explorer-sources").replaceChildren(...sourceItems(data, question));
    try {
      const answer = explore(data, question);
      byId("explorer-answer").replaceChildren(...describe(question, answer), ...differenceNote(question, answer));
      byId("explorer-ages").replaceChildren(ageTable(answer));
    } catch (error) {
      byId("explorer-answer").replaceChildren(element("p", { class: "problem" }, messageOf(error)));
      byId("explorer-ages").replaceChildren();
    }
  }

  function change(names: readonly Field[], isEdited: boolean): void {
    for (const name of names) isEdited ? edited.add(name) : edited.delete(name);
    keepInAddress(
      Object.fromEntries(FIELDS.map((name) => [name, edited.has(name) ? field(name).value : undefined])),
      "#explorer",
    );
    update();
  }
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target }) =>
    change(
      FIELDS.filter((name) => field(name) === target),
      true,
    ),
  );
  form.append(button("Reset", () => change(FIELDS, false)));
  update();
  byId("explorer-body").hidden = false;
  return edited.size > 0;
}

function intervalText({ lower, upper }: Interval<number | null>, format: (value: number | null) => string): string {
  if (lower === null) return "";
  return upper === null ? `${format(lower)} or more` : `${format(lower)} to ${format(upper)}`;
}

function describe(question: Question, { date, deaths, confirmed, infections, prevalence, bias }: Answer): Node[] {
  const tile = (
    id: string,
    title: string,
    values: Interval<number | null>,
    format: (value: number | null) => string,
  ): Node =>
    element(
      "div",
      {},
      element("dt", {}, title),
      element("dd", { id: `answer-${id}` }, format(values.central)),
      element("dd", { id: `answer-${id}-interval`, class: "interval" }, intervalText(values, format)),
    );
  const times = (value: number | null): string => significant(value, 3);
  const perCase = {
    central: ratio(infections.central, confirmed),
    lower: ratio(infections.lower, confirmed),
    upper: ratio(infections.upper, confirmed),
  };
  const notes = [
    `${question.place.place}: ${whole(deaths)} deaths${confirmed === null ? "" : ` and ${whole(confirmed)} cases`} recorded by ${longDate(date)}.`,
    date !== question.date && "This page has no count for the day chosen, so that is the last one before it.",
    bias && `For the survey to be right, ${percent(bias.central, 3)} of deaths must have been recorded.`,
    question.survey && !bias && "This place has no population, so there is no prevalence to compare with the survey.",
  ];
  const problem =
    infections.central < (confirmed ?? 0)
      ? "This is below the confirmed cases, which cannot be true."
      : (prevalence.central ?? 0) > 1 && "This is above the population, which cannot be true.";
  return [
    element(
      "dl",
      { class: "tiles" },
      tile("infections", "Infections", infections, whole),
      tile("prevalence", "Share infected", prevalence, (value) => percent(value, 3)),
      tile("ratio", "For each confirmed case", perCase, times),
      ...(bias ? [tile("bias", "Bias factor B", bias, times)] : []),
    ),
    element("p", {}, notes.filter(Boolean).join(" ")),
    ...(problem ? [element("p", { class: "problem" }, problem)] : []),
  ];
}

function ageTable({ byAge, deaths: recorded }: Answer): Node {
  const hasUnrecorded = sum(byAge.map(({ deaths }) => deaths)) > recorded * 1.000001;
  const most = Math.max(...byAge.map(({ infections }) => infections)) || 1;
  const number = { class: "number" };
  const header = ["Ages", hasUnrecorded ? "Deaths, with unrecorded ones" : "Deaths", "IFR", "Infections"].map(
    (text, column) => element("th", { scope: "col", ...(column > 0 && number) }, text),
  );
  const rows = byAge.map(({ age, deaths, ifr, infections }) =>
    element(
      "tr",
      {},
      element("td", {}, ageLabel(age)),
      ...[significant(deaths, 2), percent(ifr), whole(infections)].map((text) => element("td", number, text)),
      element("td", { class: "bar" }, element("span", { style: `width:${(100 * infections) / most}%` })),
    ),
  );
  return element(
    "table",
    { class: "ages", "aria-label": "The estimate by age" },
    element("thead", {}, element("tr", {}, ...header, element("td"))),
    element("tbody", {}, ...rows),
  );
}

function sourceItems(data: ExplorerData, { place, settings }: Question): Node[] {
  const sets = settings.choices.map((choice) => choice.ifr);
  const ofSets = data.setLines.filter(([name]) => sets.includes(name)).flatMap(([, lines]) => lines);
  const texts = [...place.lines, ...ofSets].map(({ input, text }) => {
    const day = input === "deaths" || input === "cases" ? ` on ${longDate(place.date)}` : "";
    return `${capital(input)}${day}: ${text}`;
  });
  return unique(texts).map((text) => element("li", {}, text));
}
