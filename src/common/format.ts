// Numbers as text. Nothing here uses the locale: reports must be the same bytes everywhere.
import { log10 } from "./maths.ts";

export const MISSING = "n/a";

export function whole(value: number | null): string {
  return value === null ? MISSING : String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** Rounds to significant digits without an exponent; the whole part is never cut. */
export function significant(value: number | null, digits: number): string {
  if (value === null || value === 0) return whole(value);
  const magnitude = Math.floor(log10(Math.abs(Number(value.toPrecision(digits)))));
  const decimals = digits - 1 - magnitude;
  return decimals <= 0 ? whole(value) : value.toFixed(Math.min(decimals, 100));
}

export const percent = (fraction: number | null, digits = 2): string =>
  fraction === null ? MISSING : `${significant(fraction * 100, digits)}%`;

export const signed = (value: number): string => `${value >= 0.5 ? "+" : ""}${whole(Math.round(value) || 0)}`;

export const signedPercent = (fraction: number, digits = 2): string =>
  `${fraction < 0 ? "−" : "+"}${percent(Math.abs(fraction), digits)}`;

/** Three significant digits with a short suffix: `3.09M`, `305k`, `87`. */
export function compact(value: number | null): string {
  if (value === null || value < 999.5) return whole(value);
  const [size, suffix] = value >= 999.5e6 ? [1e9, "B"] : value >= 999.5e3 ? [1e6, "M"] : [1e3, "k"];
  return `${significant(value / size, 3)}${suffix}`;
}

/** Three significant digits for prose: `3.09 million`, `305,000`. */
export function approximate(value: number | null): string {
  if (value === null) return MISSING;
  if (value >= 999_500_000) return `${significant(value / 1e9, 3)} billion`;
  return value >= 999_500
    ? `${significant(value / 1e6, 3)} million`
    : whole(value < 1000 ? value : Number(value.toPrecision(3)));
}

export const inWords = (count: number): string =>
  "no one two three four five six seven eight nine ten".split(" ")[count] ?? whole(count);

export const plural = (count: number, noun: string): string => `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;

/** `a, b and c`, or `a, b and 7 more` past `most`. Items that hold a comma, outside quotes, are set apart by semicolons. */
export function list(items: readonly string[], most = Infinity): string {
  const shown = items.length > most ? [...items.slice(0, most), `${whole(items.length - most)} more`] : items;
  if (shown.length < 2) return shown.join("");
  const hasCommas = shown.some((item) => /, /.test(item.replace(/"[^"]*"|“[^”]*”/g, "")));
  return `${shown.slice(0, -1).join(hasCommas ? "; " : ", ")}${hasCommas ? ";" : ""} and ${shown.at(-1)}`;
}

/** A table cell for reading, not for computing with: six significant digits. */
export function cellText(value: string | number | boolean | null | undefined): string {
  if (typeof value !== "number" || Number.isInteger(value)) return String(value ?? "");
  return String(Math.abs(value) >= 1e5 ? Math.round(value) : Number(value.toPrecision(6)));
}

const MOST_RANGES = 12;

/** "line 7", "lines 2–9, 12", or of many scattered ones "345 of the lines 2–9012". */
export function linesText(lines: readonly number[]): string {
  const sorted = Uint32Array.from(lines).sort();
  const ranges: [number, number][] = [];
  let count = 0;
  for (const line of sorted) {
    const last = ranges.at(-1);
    if (last?.[1] === line) continue;
    count++;
    if (last && (last[1] === line - 1 || ranges.length > MOST_RANGES)) last[1] = line;
    else ranges.push([line, line]);
  }
  if (ranges.length > MOST_RANGES) return `${count} of the lines ${sorted[0]}–${sorted.at(-1)}`;
  const texts = ranges.map(([from, to]) => (from === to ? from : `${from}–${to}`));
  return count === 0 ? "no line" : `line${count > 1 ? "s" : ""} ${texts.join(", ")}`;
}

export const shortHash = (hash: string): string => hash.slice(0, 12);

/** With one full stop, even after "et al.". */
export const asSentence = (text: string): string => text.replace(/\.?$/, ".");

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
