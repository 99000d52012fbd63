// Runs the command in a pseudo-terminal, and answers its questions as a person would.
import { stripVTControlCharacters } from "node:util";
import { spawn } from "@lydell/node-pty";

export const CTRL_C = { keys: "\x03" };
export const typing = (text) => ({ keys: `${text}\r` });

/**
 * `answers` are pairs of a pattern for the question, and either keys or a pattern for the line to choose.
 * Resolves to the exit status and all that was shown.
 */
export async function inTerminal(box, args, answers, env = {}) {
  const terminal = spawn(process.execPath, [box.bin, ...args], {
    cwd: box.dir,
    cols: 200,
    rows: 50,
    env: { ...process.env, ...box.env, CI: "", TERM: "xterm", ...env },
  });
  let [raw, read, status] = ["", 0, undefined];
  let wake = () => {};
  terminal.onData((data) => {
    raw += data;
    wake();
  });
  terminal.onExit(({ exitCode }) => {
    status = exitCode;
    wake();
  });
  const shown = (from = 0) => stripVTControlCharacters(raw.slice(from)).replaceAll("\r", "");
  const fail = (problem) => new Error(`${problem}\n${shown().slice(-2500)}`);
  const limit = setTimeout(() => terminal.kill(), 120_000);

  async function until(pattern) {
    while (!pattern.test(shown(read))) {
      if (status !== undefined) throw fail(`The command ended without showing ${pattern}.`);
      await new Promise((resolve) => (wake = resolve));
    }
    const found = pattern.exec(shown(read));
    read = raw.length;
    return found;
  }

  try {
    for (const [question, answer] of answers) {
      const [, text, body] = await until(/◆ +(.*)\n([^◆]*)└/);
      if (!question.test(text)) throw fail(`Expected ${question}, and not: ${text}`);
      const first = /● (.*)/.exec(body)?.[1];
      for (let line = first; !answer.keys && !answer.test(line); ) {
        terminal.write("\x1b[B");
        [, line] = await until(/● (.*)\n[^◆]*$/);
        if (line === first) throw fail(`No answer is ${answer}.`);
      }
      terminal.write(answer.keys ?? "\r");
    }
    while (status === undefined) {
      if (/◆/.test(shown(read))) throw fail("It asks more.");
      await new Promise((resolve) => (wake = resolve));
    }
    return { status, screen: shown() };
  } finally {
    clearTimeout(limit);
    if (status === undefined) terminal.kill();
  }
}
