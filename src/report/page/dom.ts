import { entryOf, isNonEmpty, itemAt, range, unique } from "../../common/collections.ts";
import { simplify } from "../../inputs/places/simplify.ts";
import type { Html } from "../html/markup.ts";

/** Makes an element. Text children stay text, whatever they hold. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function write(target: Element, content: Html): void {
  target.innerHTML = content.markup;
}

export function button(label: string, action: () => void): HTMLButtonElement {
  const made = element("button", { type: "button" }, label);
  made.addEventListener("click", action);
  return made;
}

export const byId = <E extends HTMLElement>(id: string): E => document.getElementById(id) as E;

let aliases: Record<string, string> = {};

export function useAliases(known: Record<string, string>): void {
  aliases = known;
}

/** The name that the reader of files would take this text for, as "UK" for the United Kingdom. */
export const nameMeant = (typed: string): string | undefined => entryOf(aliases, simplify(typed));

/** So that "cote divoire" finds Côte d'Ivoire, and "guinea bissau" Guinea-Bissau. */
export const searchable = (text: string): string =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[\p{M}\p{Pd}\s'’†‡]/gu, "");

/** The names that some typed text means. A place's own name comes before an alias, and that before a part of a name. */
export function namesFound(typed: string, names: readonly string[]): number[] {
  const [wanted, meant] = [searchable(typed), searchable(nameMeant(typed) ?? typed)];
  const tests = [
    (name: string) => name === wanted,
    (name: string) => name === meant,
    (name: string) => name.startsWith(wanted),
    (name: string) => name.includes(wanted),
  ];
  const folded = names.map(searchable);
  const found = tests.map((test) => range(names.length).filter((at) => test(itemAt(folded, at))));
  return found.slice(0, 2).find(isNonEmpty) ?? (meant === wanted ? unique(found.flat()) : []);
}

/** Sets or removes some of the settings that the page's address keeps. */
export function keepInAddress(settings: Record<string, string | undefined>, hash: string): void {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(settings)) value ? query.set(name, value) : query.delete(name);
  history.replaceState(null, "", `${location.pathname}${query.size > 0 ? `?${query}` : ""}${hash}`);
}
