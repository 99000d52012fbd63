import type { Message } from "./message.ts";
import { type About, atLine, type Notice, noticeOf, wordingOf } from "./notice.ts";

/** A fault the user can fix. The message names the cause, the place and the fix, and is shown without a stack. */
export class UserError extends Error {
  override name = "UserError";
  readonly notice: Notice;
  /** Programs written for earlier releases may read this. */
  readonly kind: "input" | "usage" | "missing-source";

  /** The code `usage` exits with 2, and `missing-source` lets `run` fall back to the example. */
  constructor(message: Message, code = "input", about: About = {}) {
    const notice = noticeOf("error", code, message, about);
    super(notice.message);
    this.notice = notice;
    this.kind = code === "usage" || code === "missing-source" ? code : "input";
  }
}

export const usageError = (message: Message): UserError => new UserError(message, "usage");

export const fileError = (file: string, line: number | undefined, message: Message): UserError =>
  new UserError(atLine(file, line, message), "bad-file", { file, line });

/** Each compiled stage carries its own copy of the class, so `instanceof` would miss. */
export const isUserError = (error: unknown): error is UserError => error instanceof Error && error.name === "UserError";

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const codeOf = (error: unknown): string | undefined => (error as { code?: string } | null)?.code;

export const failureOf = (error: unknown): Notice =>
  isUserError(error) ? error.notice : noticeOf("error", "unexpected", messageOf(error));

/** The same fault, with more said around its message. */
export function reworded(error: unknown, reword: (message: Message) => Message): UserError {
  const notice = failureOf(error);
  const { code, level: _, message: __, wording: ___, ...about } = notice;
  return Object.assign(new UserError(reword(wordingOf(notice)), code, about), { cause: error });
}
