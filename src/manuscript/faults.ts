// What an author has to correct in a manuscript. Quarto judges all but the placeholders, so only those stop `render`.

import { fileWarning, type Notice } from "../common/notice.ts";

const NOT_FILLED = "placeholder-not-filled";
const OTHERS = [
  "missing-file",
  "front-matter",
  "unknown-key",
  "gaps",
  "dead-link",
  "sum-overlaps",
  "plain-formula",
  "unread-bibliography",
];

export const notFilled = (path: string, line: number, problem: string): Notice =>
  fileWarning(NOT_FILLED, path, line, `${problem} This must be fixed before the manuscript can be rendered.`);

export const blocksRender = ({ code }: Notice): boolean => code === NOT_FILLED;

export const isManuscriptFault = (notice: Notice): boolean => blocksRender(notice) || OTHERS.includes(notice.code);
