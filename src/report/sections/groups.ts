// WHO's regions, and the config's own groups.

import { entryOf } from "../../common/collections.ts";
import { approximate, percent, significant, whole } from "../../common/format.ts";
import { isNamedGroup } from "../../figures/groups.ts";
import { WHO_REGIONS } from "../../model/groups/who-regions.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks } from "../data.ts";
import type { DisplayTable, Section } from "../document.ts";
import { fact } from "../document.ts";

export function groupsSection(data: ReportData): Section | undefined {
  const groups = data.groups.filter(isNamedGroup);
  if (groups.length === 0) return undefined;
  const isOfWho = data.params.world && groups.every(({ group }) => entryOf(WHO_REGIONS, group));
  const notes = [
    data.methodSettings.corrected
      ? "The bounds are those of a 95% interval of the sum."
      : "The bounds are the sums of the places’ bounds.",
    groups.some((row) => row.first_date < row.date) && "In some groups the places’ last days differ.",
    groups.some((row) => row.ratio !== null) && "The ratio is infections divided by confirmed cases.",
  ];
  const table: DisplayTable = {
    title: isOfWho ? "Infections in each of WHO’s regions" : "Infections in each group",
    header: [
      isOfWho ? "Region" : "Group",
      "Places",
      "Deaths",
      "Infections",
      "Lower",
      "Upper",
      "Share infected",
      "Ratio",
    ],
    rows: groups.map((row) => [
      row.group,
      ...[row.places, row.deaths].map(whole),
      fact(approximate(row.infections), cite(t.groups, { group: row.group })),
      ...[row.infections_lower, row.infections_upper].map(approximate),
      percent(row.prevalence),
      significant(row.ratio, 2),
    ]),
    textColumns: 1,
    note: notes.filter(Boolean).join(" "),
    source: cite(t.groups, { group: groups.map(({ group }) => group) }),
  };
  return {
    id: "groups",
    title: isOfWho ? "WHO’s regions" : "Groups of places",
    isOpen: true,
    blocks: [{ table }, ...figureBlocks(data, "groups")],
  };
}
