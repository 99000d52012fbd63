import { valueAt } from "../../common/collections.ts";
import { hashBytes } from "../../engine/hash.ts";
import type { Citation } from "../../tables/citation.ts";

export interface CitedRows extends Citation {
  /** The anchor of the rows in their table. */
  id: string;
  /** The anchor of their derivation, if a number in the text cites them. */
  how?: string;
}

export interface Links {
  rowsOf(source: Citation): string;
  howOf(source: Citation): string;
  cited(): CitedRows[];
}

/** An anchor follows from what it cites, so a link to it still works after the data have changed. */
const anchorOf = (source: Citation): string => `${source.table}-${hashBytes(JSON.stringify(source.where)).slice(0, 8)}`;

/** Gives each distinct citation its anchors. `nameOf` may give a derivation a more readable one. */
export function linker(nameOf: (source: Citation) => string | undefined): Links {
  const anchors = new Map<string, CitedRows>();
  function citedAs(source: Citation): CitedRows {
    const id = `rows-${anchorOf(source)}`;
    if (!anchors.has(id)) anchors.set(id, { ...source, id });
    return valueAt(anchors, id);
  }
  return {
    rowsOf: (source) => `#${citedAs(source).id}`,
    howOf: (source) => `#${Object.assign(citedAs(source), { how: nameOf(source) ?? `how-${anchorOf(source)}` }).how}`,
    cited: () => [...anchors.values()],
  };
}
