// The explorer's form, its answer, and its state in the page's address.

import { itemAt, lastOf, unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { messageOf } from "../../common/errors.ts";
import { capital, percent, significant, whole } from "../../common/format.ts";
import { ratio } from "../../common/statistics.ts";
import { ageLabel } from "../../model/ages.ts";
import type { Interval } from "../../model/types.ts";
import { type ExplorerData, OWN_SETS, type PagePlace } from "../html/page-data.ts";
import { byId, element } from "./dom.ts";
import { type Answer, explore, type Question, undercountOn } from "./explore.ts";

const FIELDS = ["place", "date", "ifr", "method", "recorded", "survey"] as const;

export function startExplorer(data: ExplorerData, reported: readonly PagePlace[]): void {
  const form = byId<HTMLFormElement>("explorer-form");
  const field = (name: (typeof FIELDS)[number]): HTMLInputElement => byId(`explore-${name}`);
  const chosenPlace = (): Question["place"] => data.places.find(({ place }) => place === field("place").value)!;
  const ownShare = (): string => {
    const [{ recorded }, undercount] = [chosenPlace(), undercountOn(data, chosenPlace(), field("date").value)];
    const isCorrected = data.methods[field("method").value]?.corrected;
    return String(
      Number(isCorrected && undercount ? (100 / undercount.factor).toPrecision(4) : (100 * recorded).toPrecision(12)),
    );
  };

  const saved = new URLSearchParams(location.search);
  const defaults = {
    place: () => itemAt(data.places, 0).place,
    date: () => lastOf(data.dates),
    ifr: () => (data.methods.corrected ? OWN_SETS : data.sets[0].name),
    method: () => itemAt(Object.keys(data.methods), 0),
    recorded: ownShare,
    survey: () => "",
  };
  for (const name of FIELDS) {
    field(name).value = saved.get(name) ?? "";
    // A control refuses a value that it does not offer, and is then empty.
    field(name).value ||= defaults[name]();
  }
  Object.assign(field("date"), { min: data.dates[0], max: data.dates.at(-1) });
  let isOwnShare = field("recorded").value === ownShare();

  /** A project may replace a stage, and the method calibrated is not run here. */
  function differenceNote({ place }: Question): Node[] {
    const settings = {
      place,
      date: place.date,
      ifr: defaults.ifr(),
      method: defaults.method(),
      isOwnShare: true,
      recorded: place.recorded,
      survey: null,
    };
    const inReport = reported.find((row) => row.place === place.place)?.infections ?? 0;
    if (Math.abs(explore(data, settings).infections.central - inReport) <= 1e-6 * inReport) return [];
    return [
      element(
        "p",
        { class: "problem" },
        `The report has ${whole(inReport)} infections here. It uses a survey or a stage of its own, which this form leaves out.`,
      ),
    ];
  }

  function update(): void {
    const question: Question = {
      place: chosenPlace(),
      date: field("date").value,
      ifr: field("ifr").value,
      method: field("method").value,
      isOwnShare,
      recorded: field("recorded").valueAsNumber / 100,
      survey: field("survey").value ? field("survey").valueAsNumber / 100 : null,
    };
    byId("explorer-sources").replaceChildren(...sourceItems(data, question));
    try {
      const answer = explore(data, question);
      byId("explorer-answer").replaceChildren(...describe(question, answer), ...differenceNote(question));
      byId("explorer-ages").replaceChildren(ageTable(answer));
    } catch (error) {
      byId("explorer-answer").replaceChildren(element("p", { class: "problem" }, messageOf(error)));
      byId("explorer-ages").replaceChildren();
    }
  }

  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("input", ({ target }) => {
    // Each place starts from the analysis's own share, until the reader sets one.
    if (target === field("recorded")) isOwnShare = false;
    if (isOwnShare) field("recorded").value = ownShare();
    const state = new URLSearchParams(
      FIELDS.filter((name) => field(name).value).map((name) => [name, field(name).value]),
    );
    history.replaceState(null, "", `?${state}#explorer`);
    update();
  });
  update();
  byId("explorer-body").hidden = false;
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

function ageTable({ byAge }: Answer): Node {
  const most = Math.max(...byAge.map(({ infections }) => infections)) || 1;
  const number = { class: "number" };
  const header = ["Ages", "Deaths", "IFR", "Infections"].map((text, column) =>
    element("th", { scope: "col", ...(column > 0 && number) }, text),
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

function sourceItems(data: ExplorerData, { place, ifr, method }: Question): Node[] {
  const sets = ifr === OWN_SETS ? (data.methods[method]?.choices ?? []).map((choice) => choice.ifr) : [ifr];
  const ofSets = data.setLines.filter(([name]) => sets.includes(name)).flatMap(([, lines]) => lines);
  const texts = [...place.lines, ...ofSets].map(({ input, text }) => {
    const day = input === "deaths" || input === "cases" ? ` on ${longDate(place.date)}` : "";
    return `${capital(input)}${day}: ${text}`;
  });
  return unique(texts).map((text) => element("li", {}, text));
}
