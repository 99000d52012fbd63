// What each placeholder stands for, whatever the manuscript's format.

import type { Term } from "../analysis/terms.ts";
import { itemAt } from "../common/collections.ts";
import type { Value } from "../common/csv.ts";
import { isUserError, UserError } from "../common/errors.ts";
import { asSentence, MISSING, plural } from "../common/format.ts";
import { type Notify, warningOf } from "../common/notice.ts";
import type { DisplayTable } from "../report/document.ts";
import { cite } from "../tables/citation.ts";
import type { Quoted } from "./cautions.ts";
import { evaluate, presentCell, type Scope } from "./evaluate.ts";
import { parseExpression } from "./expression.ts";
import type { PrintedFigure } from "./figures.ts";
import { printingOf } from "./formats.ts";
import { type Placeholder, splitOutsideQuotes } from "./placeholders.ts";
import { citedCell } from "./rows.ts";
import { settingsIn, take } from "./settings.ts";
import { displayTable, takeUnlessColumn } from "./tables.ts";

export type PlacedFigure = PrintedFigure & { label: string };

export interface CitedValue {
  text: string;
  /** The numbers in the text, each with the formula that gives it. The text between them is plain. */
  parts: (string | { text: string; written: string; term: Term; value: number })[];
}

export type Filling = ({ value: CitedValue } | { figure: PlacedFigure } | { table: DisplayTable; label: string }) & {
  quoted: Quoted[];
};

export type Filled = Placeholder & Filling;

export interface Results extends Scope {
  /** `caption` takes the place of the figure's own. */
  figure(id: string, caption: string | undefined): Promise<PrintedFigure>;
  /** Table S1, S2 or S3, by the name of its file. */
  paperTable(id: string): DisplayTable | undefined;
  /** The kinds of cross-reference that the author has defined, such as `suppfig`. */
  ownKinds: readonly string[];
  /** If it is given, a placeholder that cannot be filled is no error. */
  onGaps?: Notify | undefined;
  /** Gives each use of a label within one document its own name. */
  labelFor(label: string): string;
}

const MOST_FAULTS = 10;

/** A label may be defined only once, so a second use of a name gets `-2`. */
export function numberedNames(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    uses.set(name, (uses.get(name) ?? 0) + 1);
    return uses.get(name) === 1 ? name : `${name}-${uses.get(name)}`;
  };
}

/** Fills every placeholder, or fails with each one's line and fault. */
export async function resolveAll(
  path: string,
  source: string,
  placeholders: readonly Placeholder[],
  results: Results,
): Promise<Filled[]> {
  const filled: Filled[] = [];
  const faults: string[] = [];
  for (const placeholder of placeholders) {
    try {
      filled.push({ ...placeholder, ...(await resolve(placeholder, source, results)) });
    } catch (error) {
      if (!isUserError(error)) throw error;
      const { start, end, body, lacks } = placeholder;
      const written = (lacks === "}}" ? `{{${body}` : source.slice(start, end)).replace(/\s+/g, " ");
      faults.push(`${path}, line ${placeholder.line}, in ${written}: ${error.message}`);
      filled.push({ ...placeholder, ...gapFor(body, results) });
    }
  }
  if (faults.length === 0) return filled;
  const more = faults.length > MOST_FAULTS ? [`There are ${faults.length - MOST_FAULTS} more.`] : [];
  if (!results.onGaps) throw new UserError([...faults.slice(0, MOST_FAULTS), ...more].join("\n"));
  const message = `${plural(faults.length, "placeholder")} of ${path} could not be filled, and ${MISSING} is printed instead. The first is ${faults[0]}`;
  results.onGaps(warningOf("gaps", message, { file: path }));
  return filled;
}

/** A figure or table that is missing keeps its label, so that the text can still refer to it. */
function gapFor(body: string, { ownKinds }: Results): Filling {
  const [, kind, name] = /^\s*(figure|table)\s+(\S+)/.exec(body) ?? [];
  if (!name) return { value: { text: MISSING, parts: [MISSING] }, quoted: [] };
  const label = labelWith(kind === "table" ? "tbl-" : "fig-", /\bid=([\w-]+)/.exec(body)?.[1], name, ownKinds);
  const title = `This analysis has no ${kind} ${name}.`;
  return { table: { title, header: [MISSING], rows: [], textColumns: 1, source: cite({ name }) }, label, quoted: [] };
}

function labelWith(prefix: string, id: string | undefined, name: string, ownKinds: readonly string[]): string {
  if (id && [prefix, ...ownKinds.map((kind) => `${kind}-`)].some((start) => id.startsWith(start))) return id;
  return prefix + (id ?? name.replaceAll("/", "-"));
}

async function resolve(placeholder: Placeholder, source: string, results: Results): Promise<Filling> {
  if (placeholder.lacks === "}}") throw new UserError('it is not closed. End it with "}}".');
  if (placeholder.lacks) throw new UserError('it lacks a brace. Start it with "{{", and end it with "}}".');
  const body = placeholder.body.replace(/\s+/g, " ").trim();
  const [, kind, name, rest = ""] = /^(figure|table) (\S+)(.*)$/.exec(body) ?? [];
  if (!name) return citedValue(body, results);

  const before = source.slice(source.lastIndexOf("\n", placeholder.start) + 1, placeholder.start);
  const [after = ""] = source.slice(placeholder.end).split("\n", 1);
  if (placeholder.context !== "text" || `${before}${after}`.trim() !== "")
    throw new UserError(`a ${kind} needs a line of its own.`);

  const settings = settingsIn(rest);
  function labelOf(prefix: string, id: string | undefined): string {
    if (id && !/^[\w-]+$/.test(id)) throw new UserError('"id" takes letters, digits, - and _.');
    const wanted = labelWith(prefix, id, name ?? "", results.ownKinds);
    const label = results.labelFor(wanted);
    if (id && label !== wanted) throw new UserError(`the label ${wanted} is in use already.`);
    return label;
  }
  const ofPaper = kind === "table" ? results.paperTable(name) : undefined;
  if (kind === "table" && !ofPaper) {
    const table = await results.findTable(name);
    return { label: labelOf("tbl-", takeUnlessColumn(table, settings, "id")), ...displayTable(table, settings) };
  }
  const [label, caption] = [labelOf(ofPaper ? "tbl-" : "fig-", take(settings, "id")), take(settings, "caption")];
  const [stray] = settings.keys();
  if (stray) throw new UserError(`${ofPaper ? name : "a figure"} takes only "caption" and "id", and not "${stray}".`);
  if (!ofPaper) return { figure: { ...(await results.figure(name, caption)), label }, quoted: [] };
  const title = caption ?? `${asSentence(ofPaper.title)} ${ofPaper.note}`;
  return { table: { ...ofPaper, title, note: "" }, label, quoted: [] };
}

async function citedValue(body: string, scope: Scope): Promise<Filling> {
  const [formula = "", ...formats] = splitOutsideQuotes(body, /\|/);
  const expression = parseExpression(formula);
  const { value, column, quoted, term } = await evaluate(expression, scope);
  const { print, withInterval } = printingOf(formats, formula, column);
  const part = (one: Value, of: Term | undefined): CitedValue["parts"][0] =>
    of === undefined ? print(one) : { text: print(one), written: formula, term: of, value: Number(one) };
  const cited = (parts: CitedValue["parts"]): CitedValue => ({
    text: parts.map((one) => (typeof one === "string" ? one : one.text)).join(""),
    parts,
  });
  if (!withInterval) return { value: cited([part(value, term)]), quoted };

  if (!("cell" in expression) || quoted.length !== 1)
    throw new UserError('"interval" is for a single value of a table. The bounds of a computed number are not known.');
  const { table, rows, columns } = itemAt(quoted, 0);
  const row = itemAt(rows, 0);
  const bounds = ["lower", "upper"].map((bound) => `${columns[0]}_${bound}`);
  const [lower = "", upper = ""] = bounds.map((name) =>
    part(presentCell(table, row, name), citedCell(table, row, name)),
  );
  return {
    value: cited([part(value, term), " (", lower, " to ", upper, ")"]),
    quoted: [{ table, rows, columns: [...columns, ...bounds] }],
  };
}
