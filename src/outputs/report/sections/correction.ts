// What the model adds to the paper's: unrecorded deaths, and the day of infection.
import { plural } from "../../../common/format.ts";
import { cite } from "../../../tables/citation.ts";
import { undercount } from "../../../tables/correction.ts";
import { figureBlocks, type ReportData } from "../data.ts";
import { type Block, fact, paragraph, type Section } from "../document.ts";

const BASES = {
  excess: "Excess deaths give the undercount of",
  recorded: "A given share of recorded deaths sets that of",
  none: "There is no correction, for lack of excess deaths, in",
};

export function undercountSection(data: ReportData): Section | undefined {
  if (!data.recipe.corrected) return undefined;
  const counted = Object.entries(BASES).flatMap(([basis, words]): Block[] => {
    const places = data.undercount.filter((row) => row.basis === basis).length;
    return places > 0 ? [paragraph`${words} ${fact(plural(places, "place"), cite(undercount, { basis }))}.`] : [];
  });
  return {
    id: "undercount",
    title: "Unrecorded deaths",
    blocks: [
      paragraph`The undercount is a place’s excess deaths divided by its recorded deaths, and at least one. It serves all of the place’s
        days, and a region without excess deaths of its own takes its country’s.`,
      ...counted,
      ...figureBlocks(data, "undercount"),
    ],
  };
}

export function incidenceSection(data: ReportData): Section | undefined {
  const blocks = figureBlocks(data, "incidence", "curves");
  return blocks.length > 0 ? { id: "incidence", title: "When the infections happened", blocks } : undefined;
}
