// The derivations that the page contains: one for each place, and one for each sum that the text cites.

import { entryOf, indexBy, unique, valueAt } from "../../common/collections.ts";
import { slug } from "../../common/escape.ts";
import { labelOfSettings } from "../../config/method-settings.ts";
import { stableNames } from "../../figures/stable-names.ts";
import type { Citation } from "../../tables/citation.ts";
import * as t from "../../tables/index.ts";
import type { ReportData } from "../data.ts";
import { groupRow, placesOf } from "../data.ts";
import type { Case } from "../explain/cases.ts";
import type { Derivation } from "../explain/derivation.ts";
import { deriveEstimate, settingOf } from "../explain/estimate.ts";
import { deriveTotal } from "../explain/total.ts";
import type { CitedRows } from "./links.ts";

export interface Derivations {
  /** The anchor of a place's derivation, or of the total's. */
  nameOf(source: Citation): string | undefined;
  ofPlace(place: string): string;
  /** By anchor. */
  all(cited: readonly CitedRows[]): Promise<Record<string, Derivation>>;
}

export function derivationsOf(data: ReportData, caseOf: (scenario: string) => Promise<Case>): Derivations {
  const { analysis } = data.params;
  const placeName = stableNames(
    data.summary.map(({ place }) => place),
    slug,
  );
  const scenarioName = stableNames(unique(data.scenarios.map(({ scenario }) => scenario)), slug);
  const ofPlace = (place: string, scenario = "main"): string =>
    `how-${scenario === "main" ? "" : `under-${scenarioName(scenario)}-`}place-${placeName(place)}`;

  async function all(cited: readonly CitedRows[]): Promise<Record<string, Derivation>> {
    const sums = cited.flatMap(({ table, where, how }) => {
      const scenario = [t.summary.name, t.groups.name].some((name) => name === table) ? "main" : where.scenario?.[0];
      const group = where.group?.length === 1 ? String(where.group[0]) : undefined;
      const places = group
        ? placesOf(data, group)
        : table === t.summary.name && where.place?.length === 1
          ? where.place.map(String)
          : [];
      return how && typeof scenario === "string" && places.length > 0 ? { how, scenario, group, places } : [];
    });
    const derivations: Record<string, Derivation> = {};
    for (const name of unique(["main", ...sums.map(({ scenario }) => scenario)])) {
      const { methodSettings, workings, places } = await caseOf(name);
      const [known, lastDays] = [
        indexBy(places, ({ place }) => place),
        indexBy(
          data.scenarios.filter((row) => row.scenario === name),
          ({ place }) => place,
        ),
      ];
      const scenario = name === "main" ? undefined : name;
      const ownSums = sums.filter((one) => one.scenario === name);

      for (const place of scenario ? unique(ownSums.flatMap((one) => one.places)) : known.keys()) {
        const [described, row] = [valueAt(known, place), valueAt(lastDays, place)];
        const [update] = methodSettings.calibrated ? workings.of(t.calibration, place) : [];
        derivations[ofPlace(place, name)] = deriveEstimate(workings, {
          analysis,
          scenario,
          methodSettings,
          place: described,
          estimate: { ...row, deaths: described.deaths, confirmed: described.confirmed },
          deathLines: workings.countLines("deaths", place),
          cases: {
            date: row.confirmed_date,
            count: row.confirmed,
            lines: row.confirmed_date === row.date ? workings.countLines("cases", place) : [],
          },
          update: update?.rounds ? update : undefined,
        });
      }
      for (const { how, group = "", places: names } of ownSums) {
        const terms = names.map((place) => ({ ...valueAt(known, place), ...valueAt(lastDays, place) }));
        const only = names.length === 1 ? entryOf(derivations, ofPlace(names[0] ?? "", name)) : undefined;
        derivations[how] =
          only ??
          deriveTotal(workings, groupRow(data, group, name), terms, {
            words: settingOf(analysis, scenario, labelOfSettings(methodSettings)),
            isCorrected: methodSettings.corrected,
            linkOf: (place) => ofPlace(place, name),
          });
      }
    }
    return derivations;
  }

  function nameOf({ table, where: { place, group } }: Citation): string | undefined {
    if (table === t.groups.name && String(group) === data.params.headline) return "how-total";
    return table === t.summary.name && place?.length === 1 ? ofPlace(String(place[0])) : undefined;
  }
  return { nameOf, ofPlace, all };
}
