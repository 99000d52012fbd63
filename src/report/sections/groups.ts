// WHO's regions, and the config's own groups.

import { traitsOf } from "../../analysis/describe.ts";
import { entryOf } from "../../common/collections.ts";
import { percent, whole } from "../../common/format.ts";
import { isNamedGroup } from "../../figures/groups.ts";
import { WHO_REGIONS } from "../../model/groups/who-regions.ts";
import { cite } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { figureBlocks } from "../data.ts";
import type { DisplayTable, Section } from "../document.ts";
import { factsOf } from "../document.ts";
import { infectionFacts, twoDigits } from "../headline.ts";
import { AFRICA, holdsForAfrica } from "./trust.ts";

export function groupsSection(data: ReportData): Section | undefined {
  const groups = data.groups.filter(isNamedGroup);
  if (groups.length === 0) return undefined;
  const isOfWho = data.params.world && groups.every(({ group }) => entryOf(WHO_REGIONS, group));
  const notes = [
    traitsOf(data.methodSettings).total,
    groups.some(({ group }) => group === "Africa") && data.params.world && holdsForAfrica(data) && AFRICA,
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
    rows: groups.map((row) => {
      const stated = factsOf(t.groups, row);
      const counts = [stated("places", whole), stated("deaths", whole)];
      return [
        row.group,
        ...counts,
        ...infectionFacts(stated),
        stated("prevalence", percent),
        stated("ratio", twoDigits),
      ];
    }),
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
