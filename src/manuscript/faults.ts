// Faults that a draft can live with, and a finished document cannot.
import type { Notice } from "../common/notice.ts";
import { fileWarning } from "../common/notice.ts";

const BLOCKING = ["missing-file", "placeholder-not-filled", "front-matter", "unknown-key"] as const;

/** A warning with the author's file and line. */
export const unfinished = (code: (typeof BLOCKING)[number], path: string, line: number, problem: string): Notice =>
  fileWarning(code, path, line, `${problem} This must be fixed before the manuscript can be rendered.`);

/** Whether the author has something to correct in the manuscript. */
export const isManuscriptFault = (notice: Notice): boolean =>
  blocksRender(notice) || ["dead-link", "sum-overlaps", "plain-formula", "unread-bibliography"].includes(notice.code);

export const blocksRender = ({ code }: Notice): boolean => BLOCKING.some((known) => known === code);
