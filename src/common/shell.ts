// Commands that are shown for copying.

export type Shell = "posix" | "powershell" | "cmd";

/** On Windows, Git Bash sets SHELL, and only the Command Prompt sets PROMPT. */
export function shellInUse(
  platform: string = process.platform,
  env: Record<string, string | undefined> = process.env,
): Shell {
  if (platform !== "win32" || env.SHELL) return "posix";
  return env.PROMPT ? "cmd" : "powershell";
}

export function shellWord(text: string, shell: Shell = "posix"): string {
  if ((shell === "posix" ? /^[\w@=./:-]+$/ : /^[\w=./:\\-]+$/).test(text)) return text;
  if (shell === "posix") return `'${text.replaceAll("'", "'\\''")}'`;
  // npx starts a command through the Command Prompt, so PROMPT is no proof. Double quotes mostly work in both.
  if (shell === "cmd" || !/[$`"“”]/.test(text)) return `"${text.replaceAll('"', '""')}"`;
  return `'${text.replace(/['‘’]/g, "$&$&")}'`;
}
