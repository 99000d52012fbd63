// What one command leaves in the store for the next to know.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { remove } from "../engine/files.ts";
import type { Store } from "../engine/store/store.ts";

export type Note = "estimate-unfinished" | "fell-back";

const pathOf = (store: Store, note: Note): string => join(store.dir, "notes", note);

export const hasNote = (store: Store, note: Note): boolean => existsSync(pathOf(store, note));

export const leaveNote = (store: Store, note: Note): void => store.write(pathOf(store, note), "");

export const clearNote = (store: Store, note: Note): void => remove(pathOf(store, note));
