// Any cell's derivation. A page asks for the address of each number that it shows, and then for all the derivations.

import type { CellRef, Find, Term } from "../../analysis/terms.ts";
import { call, cell, keyOfRow, rowFinder } from "../../analysis/terms.ts";
import { entryOf, indexBy, itemAt, memoize, valueAt } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { slug } from "../../common/escape.ts";
import { cellText, MISSING } from "../../common/format.ts";
import type { MethodParams } from "../../config/method-settings.ts";
import { allScenarios, mainSettings } from "../../config/method-settings.ts";
import type { StageParams } from "../../config/types.ts";
import { hashBytes } from "../../engine/hash.ts";
import type { Columns, TableSpec } from "../../engine/table.ts";
import { builtInAlias } from "../../engine/table.ts";
import { stableNames } from "../../figures/stable-names.ts";
import { corrects } from "../../model/types.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import type { Calc } from "./arithmetic.ts";
import { ending } from "./arithmetic.ts";
import type { Derivation, Step } from "./derivation.ts";
import { columnInWords } from "./derivation.ts";
import { deriveEstimate } from "./estimate.ts";
import type { Cells } from "./formula.ts";
import { workedOut } from "./formula.ts";
import { rateWorking } from "./rates.ts";
import { RULES } from "./terms.ts";
import type { Members } from "./total.ts";
import { PERCENTILE_WORDS, totalTerm } from "./total.ts";
import { workingsOf } from "./workings.ts";

export interface Deriver {
  /** A derivation's name, and after a full stop the column, unless that is its main one. */
  anchorOf(source: CellRef): string;
  /** For a manuscript's formula, whose tables go by their stored names. */
  anchorOfTerm(name: string, term: Term, value: number): string;
  /** The name under which a built-in table is stored. */
  storedName(table: string): string;
  /** One that was asked for. */
  named(name: string): Derivation | undefined;
  /** Whether every report has this one: that of any place, and under a scenario that of a place in the figures. */
  isInReport(anchor: string): boolean;
  /** By name: those, the ones that were asked for, and the ones that they lead to. */
  all(): Record<string, Derivation>;
}

export interface DeriverSetting {
  params: MethodParams & Pick<StageParams, "analysis" | "headline" | "compareIfr" | "lag" | "scenarios">;
  /** By the names under which they are stored. */
  tables: ReadonlyMap<string, { spec: TableSpec; columns: Columns }>;
}

const OF_GROUPS = ["groups", "scenario_groups", "totals"];
const OF_RATES = ["death_shares", "scaled_ifr"];
const IN_SHEET =
  /^((infections|prevalence|ratio)(_lower|_upper)?|deaths|confirmed|population|(confirmed_)?date|undercount)$/;

export function deriverOf({ params, tables }: DeriverSetting): Deriver {
  const storedName = (table: string): string => (tables.has(builtInAlias(table)) ? builtInAlias(table) : table);
  const findStored = rowFinder((name) => tables.get(name)?.columns ?? {});
  const find: Find = (spec, where) => findStored({ ...spec, name: storedName(spec.name) }, where);
  const workings = workingsOf(params.analysis, find);
  const scenarios = indexBy(allScenarios(params), ({ name }) => name);
  const main = mainSettings(params);
  const placeName = stableNames(
    find(t.summary).map(({ place }) => place),
    slug,
  );
  const scenarioName = stableNames([...scenarios.keys()], slug);
  const wanted = new Map<string, () => Derivation>();

  const specOf = ({ table, isOwn }: CellRef): TableSpec => valueAt(tables, isOwn ? table : storedName(table)).spec;
  const rowsOf = (source: CellRef): Record<string, Value>[] => findStored(specOf(source), source.where);
  const each: Cells["each"] = (source) =>
    rowsOf(source).map((row) => ({
      cell: { ...source, where: cite(specOf(source), keyOfRow(specOf(source), row)).where },
      value: row[source.column] ?? null,
    }));
  const hasWorking = ({ table, isOwn }: CellRef): boolean =>
    !isOwn && [...OF_GROUPS, ...OF_RATES, ...Object.keys(RULES)].includes(table);
  const cells: Cells = {
    each,
    anchorOf: (source) => sheetAnchor(source) ?? (hasWorking(source) ? anchorOf(source) : null),
  };

  function sheet(place: string, name: string, day: string | undefined): Derivation {
    const { recipe: settings, change } = valueAt(scenarios, name);
    const described = itemAt(find(t.estimatedPlaces, { place }), 0);
    const date = day ?? described.date;
    const last = itemAt(find(t.scenarios, { place, scenario: name }), 0);
    const onDay = day
      ? { ...last, ...find(t.counts, { place, date })[0], ...find(t.estimates, { place, date })[0] }
      : undefined;
    const isMain = name === "main" || name === "time-to-death";
    const [update] = isMain && settings.calibrated ? find(t.calibration, { place }) : [];
    const share = change.recorded === undefined ? {} : { recorded: change.recorded, recorded_source: "the scenario" };
    return deriveEstimate(workings, {
      scenario: name === "main" ? undefined : name,
      settings,
      isMain,
      isBrief: !find(t.places, { place })[0]?.featured,
      place: { ...described, ...share },
      estimate: onDay
        ? { ...onDay, deaths: onDay.deaths ?? 0 }
        : { ...last, deaths: described.deaths, confirmed: described.confirmed },
      cases: onDay ? { date, count: onDay.confirmed } : { date: last.confirmed_date, count: last.confirmed },
      update: update?.rounds
        ? { ...update, ...(day && { ...find(t.priors, { place, date })[0], ...find(t.updates, { place, date })[0] }) }
        : undefined,
    });
  }

  function withOwners(term: Term): Term {
    if (typeof term === "number") return term;
    if ("call" in term) return { ...term, of: term.of.map(withOwners) };
    return storedName(term.table) === term.table ? term : { ...term, isOwn: true };
  }

  /** The cells of one place's estimate share a derivation. */
  function sheetAnchor({ table, where, column, isOwn }: CellRef): string | undefined {
    const [place, scenario = "main", day] = ["place", "scenario", "date"].map((key) => where[key]?.[0]?.toString());
    const isOfEstimate =
      ["summary", "scenarios", "estimates"].includes(table) ||
      (table === "undercount" && main.corrected && column === table);
    if (isOwn || !place || !isOfEstimate || !IN_SHEET.test(column) || !scenarios.has(scenario)) return undefined;
    const name = `how-${scenario === "main" ? "" : `under-${scenarioName(scenario)}-`}place-${placeName(place)}${day ? `-on-${day}` : ""}`;
    wanted.set(name, () => sheet(place, scenario, day));
    return column === "infections" ? name : `${name}.${column}`;
  }

  function membersOf({ table }: CellRef, { group = "all", scenario, method }: Record<string, Value>): Members {
    const places = find(t.groupPlaces, { group }).map(({ place }) => place);
    if (table === "totals")
      return { spec: t.methods, where: { method: String(method) }, places, isCorrected: corrects(String(method)) };
    if (table === "groups") return { spec: t.summary, where: {}, places, isCorrected: main.corrected };
    const isCorrected = valueAt(scenarios, String(scenario)).recipe.corrected;
    return { spec: t.scenarios, where: { scenario: String(scenario) }, places, isCorrected };
  }

  function working(source: CellRef, row: Record<string, Value>): { steps: Step[]; calc?: Calc } | undefined {
    const { table, column, isOwn } = source;
    if (isOwn) return undefined;
    if (table === "ifr_sets" || (OF_RATES.includes(table) && column.startsWith("ifr")))
      return rateWorking(workings, source, row, main.choices[0]);
    const members = OF_GROUPS.includes(table) ? membersOf(source, row) : undefined;
    const term = members
      ? totalTerm(source, members, find)
      : entryOf(RULES, table)?.(source, row, find, main.corrected);
    if (term !== undefined) return workedOut(term, cells);
    if (!members) return undefined;
    const where = { ...members.where, place: members.places };
    if (column.endsWith("date"))
      return { steps: workedOut(call("count", cell(members.spec, where, "date")), cells).steps };
    const { steps } = workedOut(call("sum", cell(members.spec, where, "infections")), cells);
    return { steps: [...steps, { title: "The interval of the sum", lines: [PERCENTILE_WORDS] }] };
  }

  function derivation(source: CellRef): Derivation {
    const [spec, row] = [specOf(source), itemAt(rowsOf(source), 0)];
    const value = row[source.column] ?? MISSING;
    const listed = Object.entries(spec.columns).map(([name, { description }]) => [
      name,
      description,
      cellText(row[name]),
    ]);
    const taken = {
      title: "The row, as its stage computed it",
      lines: [`${spec.description}.`, { table: [["column", "meaning", "value"], ...listed], textColumns: 3 }],
    };
    const { steps, calc } = working(source, row) ?? { steps: [taken] };
    const name = columnInWords(source.column);
    const stated = { name, result: typeof value === "number" ? value : String(value) };
    // A claim's cell is the text of its number.
    const end = calc === undefined ? [stated] : ending(name, typeof value === "number" ? value : calc.value, calc);
    return {
      title: `Table ${spec.name}, row ${spec.key.map((key) => row[key]).join(", ")}. ${spec.columns[source.column]?.description}.`,
      steps,
      ends: { [source.column]: end },
      result: [],
      flags: [],
    };
  }

  function anchorOf(source: CellRef): string {
    const { table, where, column } = source;
    const formula =
      table === "claims" && column === "recomputed" ? JSON.parse(String(rowsOf(source)[0]?.formula)) : undefined;
    if (formula?.column) return anchorOf(formula);
    const isTotal = table === "groups" && String(where.group) === params.headline && column === "infections";
    const name = isTotal ? "how-total" : `how-${table}-${column}-${hashBytes(JSON.stringify(where)).slice(0, 8)}`;
    const ofSheet = sheetAnchor(source);
    if (!ofSheet) wanted.set(name, () => derivation(source));
    return ofSheet ?? name;
  }

  const inReport = memoize(() => {
    const featured = find(t.places, { featured: true }).map(({ place }) => place);
    const cited = [cell(t.summary, {}, "infections"), cell(t.scenarios, { place: featured }, "infections")];
    return new Set(cited.flatMap(each).map((one) => anchorOf(one.cell)));
  });

  return {
    anchorOf,
    storedName,
    anchorOfTerm(title, given, value) {
      const term = withOwners(given);
      if (typeof term === "object" && "column" in term) return anchorOf(term);
      const name = `how-formula-${hashBytes(JSON.stringify(term)).slice(0, 8)}`;
      wanted.set(name, () => {
        const { steps, calc } = workedOut(term, cells);
        return { title, steps, ends: { value: ending("value", value, calc) }, result: [], flags: [] };
      });
      return name;
    },
    named: memoize((name: string) => wanted.get(name)?.()),
    isInReport: (anchor) => inReport(0).has(anchor.replace(/\..*/, "")),
    all() {
      inReport(0);
      const made: Record<string, Derivation> = {};
      // A derivation asks for those of its cells, which joins them to the map while it is being walked.
      for (const [name, make] of wanted) made[name] = make();
      return made;
    },
  };
}
