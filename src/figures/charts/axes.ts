// Axes whose domain, ticks and labels all follow the data, and never the locale or time zone.

import { itemAt, lastOf, range } from "../../common/collections.ts";
import { dayOf, isoOf, longDate, MONTHS, shortDate } from "../../common/dates.ts";
import { percent, significant, whole } from "../../common/format.ts";
import { log, log10, power } from "../../common/maths.ts";
import { extent } from "../../common/statistics.ts";
import { AGE_GROUPS, ageLabel } from "../../model/ages.ts";

export type Unit = "count" | "percent" | "times";

export interface Axis {
  unit: Unit | "day" | "age";
  /** The smallest positive value, where a logarithmic version of the axis starts. */
  least?: number;
  /** Whether values beyond the ends are drawn at the ends. */
  clamp?: true;
  type: "linear" | "log";
  domain: [number, number];
  ticks: number[];
  labels: string[];
  title: string | null;
  grid: boolean;
}

const tidy = (value: number): number => Number(value.toPrecision(10));

export function countLabel(value: number): string {
  const [size, suffix] = value >= 1e9 ? [1e9, "B"] : value >= 1e6 ? [1e6, "M"] : value >= 1e3 ? [1e3, "k"] : [1, ""];
  return `${tidy(value / size)}${suffix}`;
}

export const percentLabel = (value: number): string => `${(value * 100).toFixed(12).replace(/\.?0+$/, "")}%`;

const LABELS: Record<Unit, (tick: number) => string> = {
  count: countLabel,
  percent: percentLabel,
  times: (tick) => `×${tick}`,
};

const VALUES: Record<Axis["unit"], (value: number) => string> = {
  count: whole,
  percent: (value) => percent(value, 3),
  times: (value) => `×${significant(value, 3)}`,
  day: (value) => longDate(isoOf(value)),
  age: (value) => `ages ${ageLabel(value)}`,
};

/** A value on the axis, in full. */
export const valueText = ({ unit }: Axis, value: number): string => VALUES[unit](value);

/** What an axis must contain: these fields of all the items, where they have them. */
export const valuesIn = <Field extends string>(
  items: readonly { [Name in NoInfer<Field>]?: number | null }[],
  ...fields: Field[]
): number[] => items.flatMap((item) => fields.flatMap((field) => item[field] ?? []));

/** From zero to a round number at or above the largest value. */
export function linearAxis(values: readonly number[], unit: Unit, title: string | null, steps = 5): Axis {
  const largest = Math.max(extent(values)[1], 0) || 1;
  const magnitude = power(10, Math.floor(log10(largest / steps)));
  const step = [1, 2, 2.5, 5, 10].map((factor) => factor * magnitude).find((size) => size * steps >= largest)!;
  const ticks = range(Math.ceil(tidy(largest / step)) + 1).map((index) => tidy(index * step));
  const [least] = extent([largest, ...values.filter((value) => value > 0)]);
  return {
    type: "linear",
    unit,
    least,
    domain: [0, lastOf(ticks)],
    ticks,
    labels: ticks.map(LABELS[unit]),
    title,
    grid: true,
  };
}

/** Around the positive values, with ticks at powers of ten, and at 2 and 5 too if the span is short. */
export function logAxis(values: readonly number[], unit: Unit, title: string | null, margin = 1.25): Axis {
  const [low, high] = extent(values.filter((value) => value > 0));
  const room = high / low < 3 ? 2 : margin;
  const domain: [number, number] = low > high ? [1, 10] : [tidy(low / room), tidy(high * room)];
  const first = Math.floor(log10(domain[0]));
  const decades = log10(domain[1] / domain[0]);
  const ticks = range(Math.ceil(decades) + 2)
    .flatMap((step) => (decades < 2.6 ? [1, 2, 5] : [1]).map((factor) => tidy(factor * power(10, first + step))))
    .filter((tick) => tick >= domain[0] && tick <= domain[1]);
  return { type: "log", unit, domain, ticks, labels: ticks.map(LABELS[unit]), title, grid: true };
}

/** The same values on the other kind of scale. A logarithmic one spans at most five powers of ten. */
export function rescaled(axis: Axis, type: Axis["type"]): Axis {
  const { unit, domain, least = domain[0] } = axis;
  if (type === axis.type || unit === "day" || unit === "age") return axis;
  const title = axis.title?.replace(" (log scale)", "") ?? "";
  const [, high] = domain;
  if (type === "linear") return linearAxis([high], unit, title);
  return { ...logAxis([Math.max(least, high / 1e5), high], unit, `${title} (log scale)`), clamp: true };
}

/** Days since 1970, with at most `most` ticks at the starts of years, months or days. */
export function dayAxis(dates: readonly string[], most: number): Axis {
  const [first, last] = extent(dates.map(dayOf));
  const days = range(last - first + 1).map((offset) => isoOf(first + offset));
  const month = (iso: string): string => itemAt(MONTHS, Number(iso.slice(5, 7)) - 1).slice(0, 3);
  const years = days.filter((iso) => iso.endsWith("-01-01"));
  const months = days.filter((iso) => iso.endsWith("-01"));
  const [starts, label] =
    years.length > 1
      ? [years, (iso: string) => iso.slice(0, 4)]
      : months.length > 1
        ? [months, (iso: string) => (months.length > 12 ? `${month(iso)} ’${iso.slice(2, 4)}` : month(iso))]
        : [days, (iso: string) => shortDate(iso, false)];
  const shown = starts.filter((_, index) => index % Math.ceil(starts.length / most) === 0);
  const domain: [number, number] = first === last ? [first - 1, last + 1] : [first, last];
  return {
    type: "linear",
    unit: "day",
    domain,
    ticks: shown.map(dayOf),
    labels: shown.map(label),
    title: null,
    grid: false,
  };
}

/** The nine age groups, each at its first year. `every` thins the labels. */
export function ageAxis(every = 1): Axis {
  const ticks = AGE_GROUPS.filter((_, group) => group % every === 0);
  return {
    type: "linear",
    unit: "age",
    domain: [-3, 83],
    ticks,
    labels: ticks.map((age) => ageLabel(age)),
    title: "Age group",
    grid: false,
  };
}

/** How far along the axis a value lies, from 0 to 1. */
export function along({ type, domain: [low, high] }: Axis, value: number): number {
  return type === "log" ? log(Math.max(value, low) / low) / log(high / low) : (value - low) / (high - low);
}

/** The Vega-Lite encoding of a field on this axis. */
export const encode = (field: string, { type, domain, ticks, labels, title, grid, clamp }: Axis): object => ({
  field,
  type: "quantitative",
  scale: { type, domain, nice: false, ...(clamp && { clamp }), ...(type === "linear" && { zero: false }) },
  axis: {
    title,
    grid,
    values: ticks,
    tickCount: 100,
    labelExpr: `${JSON.stringify(labels)}[indexof(${JSON.stringify(ticks)}, datum.value)]`,
  },
});
