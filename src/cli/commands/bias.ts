import { biasOf } from "../../analysis/bias.ts";
import { noticesAbout } from "../../analysis/importance.ts";
import { mapValues } from "../../common/collections.ts";
import type { Value } from "../../common/csv.ts";
import { addDays } from "../../common/dates.ts";
import { percent, significant } from "../../common/format.ts";
import { jobOf, openProject } from "../../project/project.ts";
import { analysisToRead, upToDate } from "../../project/results.ts";
import { earlierUndercount, perDeath, undercount } from "../../tables/correction.ts";
import { daily } from "../../tables/daily.ts";
import { places } from "../../tables/inputs.ts";
import { estimates } from "../../tables/results.ts";
import { ANALYSIS, dateFlag, defineCommand, need, numberFlag, OFFLINE, TABLE_FORMAT, wholeFlag } from "../command.ts";
import { print } from "../output.ts";
import { printTable } from "../print-table.ts";

export default defineCommand({
  summary: "Work out what share of deaths must be recorded for a survey to be right",
  arguments: [],
  options: {
    place: { value: "PLACE", help: "By name, alias or ISO code" },
    date: { value: "DATE", help: "The survey's day" },
    prevalence: { value: "P", help: "The survey's result: 0.1 or 10%" },
    lag: { value: "DAYS", help: "Use the deaths of this many days after the survey; default: 0" },
    ...ANALYSIS,
    ...OFFLINE,
    ...TABLE_FORMAT,
  },

  async run(_, flags, tool) {
    const wanted = "a fraction above 0 and up to 1, such as 0.1, or a percentage, such as 10%";
    const isFraction = (value: number): boolean => value > 0 && value <= 1;
    const survey = {
      name: "survey",
      place: need(flags.place, "place"),
      date: addDays(need(dateFlag(flags.date), "date"), wholeFlag(flags.lag, "lag") ?? 0),
      prevalence: need(numberFlag(flags.prevalence, "prevalence", wanted, isFraction), "prevalence"),
    };
    const project = await openProject(tool, "write");
    const job = await jobOf(project, analysisToRead(project, flags.analysis));
    const results = await upToDate(job, tool, { until: "07-uncertainty" });
    const compared = {
      places: await results.rows(places),
      estimates: daily(await results.table(estimates)),
      per_death: job.params.correctsDeaths ? await results.rows(perDeath) : [],
      undercount: await results.rows(undercount),
      earlier_undercount: await results.rows(earlierUndercount),
    };
    const { name: _name, ...row } = biasOf(survey, compared, "--place");
    noticesAbout(row.place, results.notices).forEach(tool.notify);
    const columns = mapValues<Value, Value[]>(row, (value) => [value]);
    if ((flags.format ?? "table") !== "table") return void printTable(columns, flags.format);

    const reading =
      row.bias === 0
        ? "No deaths were recorded by then, so no factor reconciles the two."
        : row.bias <= 1
          ? `Both are right if ${percent(row.bias, 3)} of deaths were recorded (1 in ${significant(1 / row.bias, 2)}), or if the true IFRs are ${significant(row.bias, 3)} times those used.`
          : `Both are right if deaths were overcounted ${significant(row.bias, 3)} times, or if the true IFRs are that many times those used.`;
    print([
      `${row.place}, deaths up to ${row.date}`,
      `Estimated prevalence  ${percent(row.prevalence, 3)} (${percent(row.prevalence_lower, 3)} to ${percent(row.prevalence_upper, 3)})`,
      `Survey                ${percent(row.survey, 3)}`,
      `Bias factor B         ${significant(row.bias, 3)} (${significant(row.bias_lower, 3)} to ${significant(row.bias_upper, 3)})`,
      reading,
    ]);
    if (row.recorded !== 1 || job.params.correctsDeaths)
      print(
        `That prevalence rests on the recorded deaths alone. The analysis (method ${job.params.method}) takes ${percent(row.recorded, 3)} of deaths to be recorded, and estimates ${percent(row.estimate, 3)}.`,
      );
  },
});
