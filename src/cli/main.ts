import { parseArgs } from "node:util";
import { entryOf, groupBy, mapValues } from "../common/collections.ts";
import { aligned } from "../common/columns.ts";
import { codeOf, failureOf, usageError } from "../common/errors.ts";
import { hint, unknownName } from "../common/suggest.ts";
import { VERSION } from "../common/version.ts";
import type { Package, Tool } from "../project/project.ts";
import type { Command } from "./command.ts";
import { notifier, print, tellStage } from "./output.ts";
import { showProgress } from "./status-line.ts";

// Each command is loaded only when it is used.
export const COMMANDS: Record<string, () => Promise<{ default: unknown }>> = {
  report: () => import("./commands/report.ts"),
  run: () => import("./commands/run.ts"),
  preview: () => import("./commands/preview.ts"),
  render: () => import("./commands/render.ts"),
  status: () => import("./commands/status.ts"),
  show: () => import("./commands/show.ts"),
  log: () => import("./commands/log.ts"),
  diff: () => import("./commands/diff.ts"),
  explain: () => import("./commands/explain.ts"),
  graph: () => import("./commands/graph.ts"),
  export: () => import("./commands/export.ts"),
  archive: () => import("./commands/archive.ts"),
  verify: () => import("./commands/verify.ts"),
  update: () => import("./commands/update.ts"),
  changes: () => import("./commands/changes.ts"),
  site: () => import("./commands/site.ts"),
  pin: () => import("./commands/pin.ts"),
  gc: () => import("./commands/gc.ts"),
  estimate: () => import("./commands/estimate.ts"),
  read: () => import("./commands/read.ts"),
  bias: () => import("./commands/bias.ts"),
  init: () => import("./commands/init.ts"),
};

/** What bin/standby.cjs calls. */
export async function runOnce(analysis: string, running: Package): Promise<unknown> {
  const preview = await import("../project/preview/run-once.ts");
  return preview.runOnce(analysis, { ...running, notify: notifier("config") }, tellStage);
}

/** These take an analysis's settings as flags. The others read them from the config. */
const TAKE_SETTINGS = ["report", "estimate", "init", "read"];

export async function loadCommand(name: string): Promise<Command> {
  const load = entryOf(COMMANDS, name);
  if (!load) throw unknownName("command", name, Object.keys(COMMANDS));
  return (await load()).default as Command;
}

/** Runs a command line. Resolves to the exit status: 0 done, 1 failed, 2 wrong usage. */
export async function main(argv: string[], running: Package): Promise<number> {
  const notify = notifier(TAKE_SETTINGS.includes(argv[0] ?? "") ? "flags" : "config");
  // A reader such as `head` may close the pipe early; that is no failure.
  process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : 1));
  showProgress();
  try {
    return (await dispatch(argv, { ...running, notify })) ?? 0;
  } catch (error) {
    const failure = failureOf(error);
    notify(failure);
    if (process.env.DEMOSCALE_DEBUG) console.error(error);
    return failure.code === "usage" ? 2 : 1;
  }
}

async function dispatch([name, ...rest]: string[], tool: Tool): Promise<number | undefined> {
  if (name === "--version") return void print(VERSION);
  if (name === undefined) throw usageError(`Name a command.\n\n${await overview()}`);
  if (["help", "--help", "-h"].includes(name))
    return void print(rest[0] ? helpFor(rest[0], await loadCommand(rest[0])) : await overview());

  const command = await loadCommand(name);
  if (rest.includes("--help") || rest.includes("-h")) return void print(helpFor(name, command));
  const { positionals, values } = parse(name, command, rest);
  // Stages read it from the environment, since it must stay out of their keys.
  if (values.offline) process.env.DEMOSCALE_OFFLINE = "1";
  return command.run(positionals, values, tool);
}

type Values = Parameters<Command["run"]>[1];

function parse(name: string, command: Command, args: string[]): { positionals: string[]; values: Values } {
  const usage = `\nUsage: ${synopsis(name, command)}. "demoscale ${name} --help" lists the options.`;
  const options = mapValues(command.options, ({ value, choices, multiple = false }) => ({
    type: value || choices ? ("string" as const) : ("boolean" as const),
    multiple,
  }));
  // Without `strict`, positional arguments are allowed, and the faults are ours to word.
  const { positionals, values, tokens } = parseArgs({ args, options, strict: false, tokens: true });
  const flags = Object.keys(options).map((flag) => `--${flag}`);

  const seen = new Set<string>();
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const { rawName, value, inlineValue } = token;
    const option = entryOf(command.options, token.name);
    const refuse = (problem: string): never => {
      throw usageError(`${rawName} ${problem}${usage}`);
    };
    if (!option) refuse(`is not an option of ${name}. ${hint(rawName, flags)}`);
    else if (options[token.name]!.type === "boolean") value === undefined || refuse("takes no value.");
    else if (!value || (!inlineValue && value.startsWith("--"))) refuse("needs a value.");
    else if (option.choices && !option.choices.includes(value))
      refuse(`is "${value}". Choose from: ${option.choices.join(", ")}.`);
    else if (seen.has(token.name) && !option.multiple) refuse("is given twice. Keep one.");
    seen.add(token.name);
  }
  const missing = command.arguments.filter((argument) => !argument.startsWith("["))[positionals.length];
  if (missing) throw usageError(`${missing} is missing.${usage}`);
  if (positionals.length > command.arguments.length)
    throw usageError(`"${positionals[command.arguments.length]}" is one argument too many.${usage}`);
  return { positionals, values: values as Values };
}

const synopsis = (name: string, command: Command): string =>
  ["demoscale", name, ...command.arguments, "[options]"].join(" ");

export function helpFor(name: string, command: Command): string {
  const groups = groupBy(Object.entries(command.options), ([, { group }]) => group);
  const lists = [...groups].flatMap(([group = "Other options", options]) => {
    const rows = options.map(([flag, { value, choices, help }]) => [
      `  --${flag} ${choices?.join("|") ?? value ?? ""}`,
      help,
    ]);
    return ["", ...(groups.size > 1 ? [`${group}:`] : []), ...aligned(rows)];
  });
  return [`Usage: ${synopsis(name, command)}`, "", command.summary, ...lists].join("\n");
}

async function overview(): Promise<string> {
  const rows = await Promise.all(
    Object.keys(COMMANDS).map(async (name) => [`  ${name}`, (await loadCommand(name)).summary]),
  );
  const more = '"demoscale COMMAND --help" lists a command\'s options.';
  return ["Usage: demoscale COMMAND [options]", "", ...aligned(rows), "", more].join("\n");
}
