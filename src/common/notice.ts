// Every warning and error is one of these records. Code decides by the record, and never by its words.

import { isRecord } from "./collections.ts";
import { type Message, say, spelled } from "./message.ts";

export interface Notice {
  /** The kind of notice. It stays the same in later releases, whereas the message may be reworded. */
  code: string;
  /** A note only tells what a command is doing. */
  level: "error" | "warning" | "note";
  message: string;
  /** @internal The message in parts, if it depends on the command or the shell. */
  wording?: Message;
  /** What it is about, as far as that is known. */
  places?: string[];
  file?: string;
  line?: number;
}

export type About = Pick<Notice, "places" | "file" | "line">;
export type Notify = (notice: Notice) => void;

export const noticeOf = (level: Notice["level"], code: string, wording: Message, about: About = {}): Notice => ({
  code,
  level,
  message: spelled(wording),
  ...(typeof wording !== "string" && { wording }),
  ...Object.fromEntries(Object.entries(about).filter(([, value]) => value !== undefined)),
});

export const warningOf = (code: string, message: Message, about?: About): Notice =>
  noticeOf("warning", code, message, about);

export const noteOf = (code: string, message: Message): Notice => noticeOf("note", code, message);

export const wordingOf = (notice: Notice): Message => notice.wording ?? notice.message;

/** Starts a message with the file and the line that it is about. */
export const atLine = (file: string, line: number | undefined, message: Message): Message =>
  say`${file}${line === undefined ? "" : `, line ${line}`}: ${message}`;

export const fileWarning = (code: string, file: string, line: number | undefined, message: Message): Notice =>
  warningOf(code, atLine(file, line, message), { file, line });

/** The code of a warning that a stage gave as plain text. */
export const PLAIN_WARNING = "stage-warning";

/** What a stage may warn of. */
export type Warning = string | Omit<Notice, "level">;

export const asNotice = (given: Warning): Notice =>
  isRecord(given) && given.code ? { ...given, level: "warning" } : warningOf(PLAIN_WARNING, String(given));
