// The addresses within the page: of the rows that something cites, and of each number's derivation.

import type { CellRef } from "../../analysis/terms.ts";
import { valueAt } from "../../common/collections.ts";
import { hashBytes } from "../../engine/hash.ts";
import type { Citation } from "../../tables/citation.ts";
import type { Deriver } from "../explain/cells.ts";

export interface CitedRows extends Citation {
  /** The anchor of the rows in their table. */
  id: string;
  /** The anchors of the derivations of their cells. Without a script, these lead to the rows. */
  hows: Set<string>;
  /** Whether the page must contain all of them, as a figure shows them. */
  isShown: boolean;
}

export interface Links {
  rowsOf(source: Citation, isShown?: boolean): string;
  howOf(source: CellRef): string;
  cited(): CitedRows[];
}

export function linker({ anchorOf, storedName }: Deriver): Links {
  const anchors = new Map<string, CitedRows>();
  const placed = new Set<string>();
  function citedAs({ table, where }: Citation): CitedRows {
    // An anchor follows from what it cites, so a link to it still works after the data have changed.
    const id = `rows-${table}-${hashBytes(JSON.stringify(where)).slice(0, 8)}`;
    if (!anchors.has(id)) anchors.set(id, { table, where, id, hows: new Set(), isShown: false });
    return valueAt(anchors, id);
  }
  return {
    rowsOf(source, isShown = false) {
      citedAs(source).isShown ||= isShown;
      return `#${citedAs(source).id}`;
    },
    howOf(source) {
      const how = anchorOf(source);
      if (!placed.has(how)) citedAs({ ...source, table: storedName(source.table) }).hows.add(how);
      placed.add(how);
      return `#${how}`;
    },
    cited: () => [...anchors.values()],
  };
}
