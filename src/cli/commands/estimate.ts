import { join } from "node:path";
import { indexBy, valueAt } from "../../common/collections.ts";
import type { Columns } from "../../engine/table.ts";
import type { Results } from "../../project/results.ts";
import { summary } from "../../tables/results.ts";
import { scenarios } from "../../tables/sensitivity.ts";
import { ANALYSIS_FLAGS } from "../analysis-flags.ts";
import { defineCommand, need, OFFLINE, TABLE_FORMAT } from "../command.ts";
import { estimateFromFlags } from "../one-off.ts";
import { tell } from "../output.ts";
import { printTable } from "../print-table.ts";

/** The evidence is in docs/method.md. */
const DEFAULT_METHOD_ADVICE =
  "No method was named. Against antibody surveys in 31 countries, published was off by a median factor of 18; use --method corrected, unless you are reproducing the paper.";

export default defineCommand({
  summary: "Estimate infections from your own file of deaths",
  arguments: [],
  options: {
    ...ANALYSIS_FLAGS,
    out: { value: "DIR", help: "Write the figures and the report there too" },
    ...OFFLINE,
    ...TABLE_FORMAT,
  },

  async run(_, flags, tool) {
    const { out, lag } = flags;
    const results = await estimateFromFlags({ ...flags, deaths: need(flags.deaths, "deaths") }, tool);
    if (!flags.method && !flags.calibrate && !flags.mapping && !flags.split) tell(DEFAULT_METHOD_ADVICE);
    results.notices.forEach(tool.notify);
    const { columns } = await results.columns(summary.name);
    printTable(lag ? { ...columns, ...(await laggedColumns(results, columns)) } : columns, flags.format);
    if (out) tell(`The report is ${join(out, "index.html")}`);
  },
});

async function laggedColumns(results: Results, { place }: Columns): Promise<Columns> {
  const lagged = indexBy(
    (await results.rows(scenarios)).filter(({ scenario }) => scenario === "time-to-death"),
    (row) => row.place,
  );
  const rows = Array.from(place!, (name) => valueAt(lagged, name as string));
  return { confirmed_lagged: rows.map(({ confirmed }) => confirmed), ratio_lagged: rows.map(({ ratio }) => ratio) };
}
