import { bisectRight, groupBy, mapEntries } from "../common/collections.ts";
import type { Row } from "../engine/table.ts";
import type { Undercount } from "../model/undercount.ts";
import type { earlierUndercount, undercount } from "../tables/correction.ts";

type UndercountRow = Row<typeof undercount>;

/** Gives a place's row of table undercount as it was on any day. `last` is the row of its last day. */
export function undercountFinder(
  earlier: readonly Row<typeof earlierUndercount>[],
): (last: UndercountRow, date: string) => Omit<UndercountRow, "place"> {
  const series = mapEntries(
    groupBy(earlier, ({ excess_of }) => excess_of),
    (steps) => ({ steps, days: steps.map(({ from }) => from) }),
  );
  return (last, date) => {
    const own = last.basis === "excess" ? series.get(last.excess_of ?? "") : undefined;
    const step = own?.steps[Math.max(0, bisectRight(own.days, date) - 1)];
    return step && step.date !== last.date ? step : last;
  };
}

export const undercountOf = (row: Pick<UndercountRow, "undercount" | "undercount_sd">): Undercount => ({
  factor: row.undercount,
  sd: row.undercount_sd,
});
