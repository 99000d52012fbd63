// The formula of each other cell that a report states. The stages compute these; here they are written out.

import type { CellRef, Find, Term } from "../../analysis/terms.ts";
import { call, cell } from "../../analysis/terms.ts";
import type { Value } from "../../common/csv.ts";
import type { Row } from "../../engine/table.ts";
import { AGE_GROUPS } from "../../model/ages.ts";
import { MEDIAN_TO_SD, MODEL_ERROR } from "../../model/corrected.ts";
import { Z_95 } from "../../model/normal.ts";
import * as t from "../../tables/index.ts";
import { byPlace } from "../../tables/views.ts";

type Rule = (own: CellRef, row: Record<string, Value>, find: Find, isCorrected: boolean) => Term | undefined;

const stored: Rule = (_, { formula }) => (formula ? JSON.parse(String(formula)) : undefined);

const crudeIfr: Rule = ({ column }, { place = null }) => {
  const share = column === "ifr" ? "share" : "share_upper";
  const perDeath = AGE_GROUPS.map((age) =>
    call("/", cell(t.deathShares, { place, age }, share), cell(t.deathShares, { place, age }, column as "ifr")),
  );
  return call("/", 1, call("sum", ...perDeath));
};

/** Equation 4 uses the estimate from the recorded deaths alone. */
const bias: Rule = (own, { place = null, date = null }, _, isCorrected) => {
  const [, measure, bound = ""] = /^(bias|prevalence)(_lower|_upper)?$/.exec(own.column) ?? [];
  if (measure === "bias") return call("/", { ...own, column: `prevalence${bound}` }, { ...own, column: "survey" });
  if (!measure) return undefined;
  const ofDay = (column: string): Term => cell(t.estimates, { place, date }, column as "deaths");
  if (!isCorrected) return call("*", ofDay(own.column), { ...own, column: "recorded" });
  const median = call(
    "/",
    call("*", ofDay("deaths"), cell(t.perDeath, { place }, "per_death")),
    cell(t.summary, { place }, "population"),
  );
  const variance = call("+", call("*", MODEL_ERROR, MODEL_ERROR), call("/", 1, ofDay("deaths")));
  const spread = call("exp", call("*", Z_95, call("sqrt", variance)));
  return bound ? call(bound === "_upper" ? "*" : "/", median, spread) : median;
};

/** Every place counts once, however many rounds it has. */
const score: Rule = ({ column }, { method = null }, find) => {
  const places = [...byPlace(find(t.surveyRounds, { method })).values()];
  const ofRound = ({ line }: { line: number }, name: keyof Row<typeof t.surveyRounds>): Term =>
    cell(t.surveyRounds, { method, line }, name);
  const errors = places.map((own) =>
    call(
      "median",
      ...own.map((round) => call("ln", call("/", ofRound(round, "prevalence"), ofRound(round, "survey")))),
    ),
  );
  const size = call("median", ...errors.map((error) => call("abs", error)));
  const share = (name: "holds" | "overlaps"): Term =>
    call("mean", ...places.map((own) => call("mean", ...own.map((round) => ofRound(round, name)))));
  return {
    rounds: call("count", cell(t.surveyRounds, { method }, "place")),
    places: call("count", ...places.map(([first]) => ofRound(first, "place"))),
    error: call("exp", size),
    typical_ratio: call("exp", call("median", ...errors)),
    tau: call("*", MEDIAN_TO_SD, size),
    coverage: share("holds"),
    overlap: share("overlaps"),
  }[column];
};

const recovery: Rule = (own, { place = null }) =>
  own.column === "error"
    ? call("-", call("/", cell(t.summary, { place }, "infections"), { ...own, column: "true_infections" }), 1)
    : undefined;

export const RULES: Record<string, Rule> = {
  tallies: stored,
  claims: (own, ...rest) => (own.column === "recomputed" ? stored(own, ...rest) : undefined),
  crude_ifrs: crudeIfr,
  bias,
  method_scores: score,
  recovery,
};
