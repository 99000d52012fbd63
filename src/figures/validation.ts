import { DAYS_AFTER_SURVEY } from "../analysis/rounds.ts";
import { groupBy } from "../common/collections.ts";
import { dateSpan } from "../common/dates.ts";
import { capital, percent, plural, significant } from "../common/format.ts";
import { log } from "../common/maths.ts";
import type { Row } from "../engine/table.ts";
import { corrects } from "../model/types.ts";
import { cite } from "../tables/citation.ts";
import { type methodScores, surveyRounds } from "../tables/validation.ts";
import { logAxis, valuesIn } from "./charts/axes.ts";
import type { ScatterPoint } from "./charts/scatter.ts";
import type { Doubts } from "./doubts.ts";
import type { Figure } from "./figure.ts";

type Round = Row<typeof surveyRounds>;

const miss = (round: Round): number => Math.abs(log(round.prevalence / round.survey));

export function validationFigure(
  rounds: readonly Round[],
  scores: readonly Row<typeof methodScores>[],
  doubts: Doubts,
): Figure | undefined {
  const [first] = scores;
  if (!first) return undefined;
  const byMethod = groupBy(rounds, ({ method }) => method);
  const points = scores.flatMap(({ method, error, coverage }) => {
    const own = byMethod.get(method) ?? [];
    const worst = own.reduce((a, b) => (miss(b) > miss(a) ? b : a));
    return own.map((round): ScatterPoint => {
      const isDoubtful = corrects(method) && doubts.has(round.place);
      return {
        panel: `${capital(method)}: ×${significant(error, 2)}, contains ${percent(coverage)}`,
        place: round.place,
        x: round.survey,
        xLower: round.survey_lower ?? round.survey,
        xUpper: round.survey_upper ?? round.survey,
        y: round.prevalence,
        lower: round.prevalence_lower,
        upper: round.prevalence_upper,
        isDoubtful,
        label: round !== worst ? undefined : isDoubtful ? doubts.name(round.place) : round.place,
      };
    });
  });
  const x = logAxis(valuesIn(points, "xLower", "x", "xUpper"), "percent", "Survey (log scale)");
  const y = logAxis(valuesIn(points, "lower", "upper"), "percent", "Estimate (log scale)");
  const doubted = points.some(({ isDoubtful }) => isDoubtful)
    ? " Hollow: the place’s undercount is doubtful or unknown."
    : "";
  return {
    id: "figure-validation",
    label: "Validation figure",
    title: "Estimated prevalence against antibody surveys",
    subtitle: `${plural(first.rounds, "survey round")} in ${plural(first.places, "place")}, ${dateSpan(rounds.map(({ date }) => date))}. On the dashed line the two agree. Headings give the typical error, and how often the interval contains the survey.${doubted}`,
    caption: `Each point is one round, with the estimate and its interval from the deaths up to ${DAYS_AFTER_SURVEY} days after the round’s middle day. The worst miss is named.`,
    source: cite(surveyRounds),
    chart: { kind: "scatter", points, x, y },
  };
}
