// Which places each group counts. One that lies inside another place of the group would be counted twice, and is left out.

import { outermost } from "../../src/analysis/within.ts";
import { groupBy } from "../../src/common/collections.ts";
import { UserError } from "../../src/common/errors.ts";
import { defineStage } from "../../src/config/define.ts";
import { rows } from "../../src/engine/table.ts";
import { placeNamed } from "../../src/inputs/places/named.ts";
import { WHO_REGIONS, whoRegionOf } from "../../src/model/groups/who-regions.ts";
import * as t from "../../src/tables/index.ts";

export default defineStage({
  description: "Choose the places of each group",
  partOf: "02-clean",
  inputs: [t.places, t.placesWithin],
  outputs: [t.groupPlaces],
  params: ["groups", "world"],

  run({ tables, params }) {
    const places = rows(tables.places);
    const names = places.map(({ place }) => place);
    const regions = params.world ? groupBy(places, ({ iso3 }) => whoRegionOf(iso3)) : undefined;

    function ownGroup(group: string, typed: readonly string[]): typeof places {
      const named = typed.map((name) => placeNamed(names, name, `The group "${group}"`));
      const repeated = named.find((place, at) => named.indexOf(place) < at);
      if (repeated) throw new UserError(`The group "${group}" names ${repeated} twice. Remove one.`);
      return places.filter(({ place }) => named.includes(place));
    }

    const groups = [
      ["all", places],
      ["featured", places.filter(({ featured }) => featured)],
      ...Object.keys(WHO_REGIONS).map((region) => [region, regions?.get(region) ?? []] as const),
      ...Object.entries(params.groups).map(([group, typed]) => [group, ownGroup(group, typed)] as const),
    ] as const;
    const within = rows(tables.places_within);
    return {
      tables: {
        group_places: groups.flatMap(([group, own]) => outermost(own, within).map(({ place }) => ({ group, place }))),
      },
    };
  },
});
