// What one command leaves in the store for the next to know.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { remove } from "../engine/files.ts";
import type { Store } from "../engine/store/store.ts";

export type Marker = "estimate-unfinished" | "fell-back";

const pathOf = (store: Store, marker: Marker): string => join(store.dir, "notes", marker);

export const hasMarker = (store: Store, marker: Marker): boolean => existsSync(pathOf(store, marker));

export const leaveMarker = (store: Store, marker: Marker): void => store.write(pathOf(store, marker), "");

export const clearMarker = (store: Store, marker: Marker): void => remove(pathOf(store, marker));
