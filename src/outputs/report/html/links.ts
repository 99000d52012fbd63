import { valueAt } from "../../../common/collections.ts";
import { yieldedName } from "../../../engine/table.ts";
import type { Citation } from "../../../tables/citation.ts";

export interface CitedRows extends Citation {
  id: string;
}

/** Gives each distinct citation an anchor, which the section of its table then holds. `tables` are those of the page. */
export function linker(tables: readonly string[]): { hrefOf(source: Citation): string; cited: () => CitedRows[] } {
  const anchors = new Map<string, CitedRows>();
  return {
    hrefOf(cited) {
      const yielded = yieldedName(cited.table);
      const source = tables.includes(yielded) ? { ...cited, table: yielded } : cited;
      const key = JSON.stringify(source);
      if (!anchors.has(key)) anchors.set(key, { ...source, id: `rows-${anchors.size + 1}` });
      return `#${valueAt(anchors, key).id}`;
    },
    cited: () => [...anchors.values()],
  };
}
