import { printable } from "../common/escape.ts";
import { list } from "../common/format.ts";
import { type SettingsFrom, spelled } from "../common/message.ts";
import { type Notice, type Notify, wordingOf } from "../common/notice.ts";
import { shellInUse } from "../common/shell.ts";
import type { StageOutcome } from "../engine/run/run.ts";

const lines = (text: string | string[]): string =>
  `${[text].flat().join("\n").split("\n").map(printable).join("\n")}\n`;

export const print = (text: string | string[]): void => void process.stdout.write(lines(text));

export const tell = (text: string | string[]): void => void process.stderr.write(lines(text));

export const noticeText = (notice: Notice, settings: SettingsFrom): string =>
  spelled(wordingOf(notice), settings, shellInUse());

const PREFIXES = { error: "demoscale: ", warning: "warning: ", note: "" };

/** Prints notices in the terms that the running command has. A warning is printed only once. */
export function notifier(settings: SettingsFrom): Notify {
  const told = new Set<string>();
  return (notice) => {
    if (!told.has(notice.message)) tell(PREFIXES[notice.level] + noticeText(notice, settings));
    if (notice.level === "warning") told.add(notice.message);
  };
}

export const forJson = ({ wording, ...notice }: Notice): Notice => ({
  ...notice,
  message: spelled(wording ?? notice.message, "config"),
});

export const printJson = (value: unknown): void => void process.stdout.write(`${JSON.stringify(value, null, 2)}\n`);

/** One line for a stage: what ran, how long it took, and why. */
export function tellStage({ path, status, seconds, reasons }: StageOutcome): void {
  let why = list(reasons, 3);
  if (status === "skipped") why = reasons.length > 0 ? "an earlier run had made the same result" : "up to date";
  tell(`${path.padEnd(33)} ${status.padEnd(7)} ${seconds.toFixed(2).padStart(6)} s  ${why}`);
}

/** Whether someone is there to answer a question. */
export const canAsk = (): boolean =>
  Boolean(process.stdin.isTTY && process.stderr.isTTY) &&
  process.env.TERM !== "dumb" &&
  /^(|0|false)$/i.test(process.env.CI ?? "");
