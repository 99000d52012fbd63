import type { Graph } from "./graph.ts";
import type { SourceFile } from "./stage.ts";
import type { Store } from "./store.ts";

/** One analysis, ready to be planned or run. */
export interface Job {
  name: string;
  /** The project folder, against which source paths resolve. */
  root: string;
  /** Where the stages' files and the manifest go; null to leave them in the store. */
  reportDir: string | null;
  params: Record<string, unknown>;
  sources: SourceFile[];
  graph: Graph;
  store: Store;
}
