import { resolve } from "node:path";

export const RAW_DIR = "data/raw";

/** Where a pinned file would be in the mirror. A relative `DEMOSCALE_MIRROR` is taken from the project folder. */
export const mirrorPath = (root: string, pinnedPath: string): string =>
  resolve(root, process.env.DEMOSCALE_MIRROR || "../shared/data", pinnedPath);
