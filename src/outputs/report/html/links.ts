import { valueAt } from "../../../common/collections.ts";
import type { Citation } from "../../../tables/citation.ts";

export interface CitedRows extends Citation {
  id: string;
}

/** Gives each distinct citation an anchor, which the section of its table then holds. */
export function linker(): { hrefOf(source: Citation): string; cited: () => CitedRows[] } {
  const anchors = new Map<string, CitedRows>();
  return {
    hrefOf(source) {
      const key = JSON.stringify(source);
      if (!anchors.has(key)) anchors.set(key, { ...source, id: `rows-${anchors.size + 1}` });
      return `#${valueAt(anchors, key).id}`;
    },
    cited: () => [...anchors.values()],
  };
}
