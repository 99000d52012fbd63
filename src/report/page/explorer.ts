// The explorer's form, its answer, and its state in the page's address.

import { itemAt, lastOf, unique } from "../../common/collections.ts";
import { longDate } from "../../common/dates.ts";
import { messageOf } from "../../common/errors.ts";
import { capital, percent, significant, whole } from "../../common/format.ts";
import { ratio, sum } from "../../common/statistics.ts";
import { varied } from "../../config/method-settings.ts";
import { ageLabel } from "../../model/ages.ts";
import type { Interval } from "../../model/types.ts";
import { eachLimit } from "../../model/types.ts";
import type { Html } from "../html/markup.ts";
import { html } from "../html/markup.ts";
import type { ExplorerData, PagePlace } from "../html/page-data.ts";
import { THE_METHODS_OWN } from "../html/page-data.ts";
import { button, byId, keepInAddress, write } from "./dom.ts";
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
  function differenceNote({ place }: Question, { date }: Answer): Html | false {
    if (date !== place.date) return false;
    const inReport = reported.find((row) => row.place === place.place)?.infections ?? 0;
    const here = explore(data, { place, date, settings: data.methods[ownMethod]!, recorded: null, survey: null });
    const words = `The report has ${whole(inReport)} infections for this day. It uses a survey or a stage of its own, which this form leaves out.`;
    return Math.abs(here.infections.central - inReport) > 1e-6 * inReport && problemHtml(words);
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
    write(byId("explorer-sources"), sourceItems(data, question));
    try {
      const answer = explore(data, question);
      write(byId("explorer-answer"), html`${describe(question, answer)}${differenceNote(question, answer)}`);
      write(byId("explorer-ages"), ageTable(answer));
    } catch (error) {
      write(byId("explorer-answer"), problemHtml(messageOf(error)));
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
  for (const name of FIELDS) field(name).addEventListener("input", () => change([name], true));
  form.append(button("Reset", () => change(FIELDS, false)));
  update();
  byId("explorer-body").hidden = false;
  return edited.size > 0;
}

const problemHtml = (words: string): Html => html`<p class="problem">${words}</p>`;

/** A result in large type, above its interval. */
function tile(id: string, title: string, values: Interval<number | null>, format: typeof whole): Html {
  const { central, lower, upper } = values;
  const interval = `${format(lower)} ${upper === null ? "or more" : `to ${format(upper)}`}`;
  return html`<div><dt>${title}</dt><dd id="answer-${id}">${format(central)}</dd>
    <dd id="answer-${id}-interval" class="interval">${lower !== null && interval}</dd></div>`;
}

function describe(question: Question, { date, deaths, confirmed, infections, prevalence, bias }: Answer): Html {
  const times = (value: number | null): string => significant(value, 3);
  const perCase = eachLimit((bound) => ratio(infections[bound], confirmed));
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
  return html`<dl class="tiles">
    ${tile("infections", "Infections", infections, whole)}
    ${tile("prevalence", "Share infected", prevalence, (value) => percent(value, 3))}
    ${tile("ratio", "For each confirmed case", perCase, times)}
    ${bias && tile("bias", "Bias factor B", bias, times)}</dl>
    <p>${notes.filter(Boolean).join(" ")}</p>${problem && problemHtml(problem)}`;
}

function ageTable({ byAge, deaths: recorded }: Answer): Html {
  const hasUnrecorded = sum(byAge.map(({ deaths }) => deaths)) > recorded * 1.000001;
  const most = Math.max(...byAge.map(({ infections }) => infections)) || 1;
  const header = [hasUnrecorded ? "Deaths, with unrecorded ones" : "Deaths", "IFR", "Infections"];
  const rows = byAge.map(
    ({ age, deaths, ifr, infections }) => html`<tr><td>${ageLabel(age)}</td>
      ${[significant(deaths, 2), percent(ifr), whole(infections)].map((text) => html`<td class="number">${text}</td>`)}
      <td class="bar"><span style="width:${(100 * infections) / most}%"></span></td></tr>`,
  );
  return html`<table class="ages" aria-label="The estimate by age">
    <thead><tr><th scope="col">Ages</th>${header.map((text) => html`<th scope="col" class="number">${text}</th>`)}<td></td></tr></thead>
    <tbody>${rows}</tbody></table>`;
}

function sourceItems(data: ExplorerData, { place, settings }: Question): Html {
  const sets = settings.choices.map((choice) => choice.ifr);
  const ofSets = data.setLines.filter(([name]) => sets.includes(name)).flatMap(([, lines]) => lines);
  const texts = [...place.lines, ...ofSets].map(({ input, text }) => {
    const day = input === "deaths" || input === "cases" ? ` on ${longDate(place.date)}` : "";
    return `${capital(input)}${day}: ${text}`;
  });
  return html`${unique(texts).map((text) => html`<li>${text}</li>`)}`;
}
