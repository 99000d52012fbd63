// Starts each run of `preview` in a new process, so that it cannot differ from `demoscale run`.

import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { type Notice, noticeOf } from "../../common/notice.ts";
import { signatureOf } from "../../engine/looks.ts";
import type { Tool } from "../project.ts";
import type { Outcome } from "./run-once.ts";

const ENDED = "The run ended unexpectedly. Preview goes on, and will run again on the next save.";
const POLL_MS = 40;
/** Packages are many, and seldom change. */
const POLLS_FOR_PACKAGES = 50;
/** An editor's save can be several writes. */
const SETTLE_MS = 30;

type Inputs = Outcome["inputs"];

const hasChanged = (inputs: Inputs): boolean => inputs.some(([path, signature]) => signatureOf(path) !== signature);
const isOfPackage = ([path]: Inputs[number]): boolean => path.includes("node_modules");

async function untilChanged(inputs: Inputs): Promise<void> {
  const own = inputs.filter((input) => !isOfPackage(input));
  for (let poll = 1; !hasChanged(poll % POLLS_FOR_PACKAGES === 0 ? inputs : own); poll++) await sleep(POLL_MS);
  await sleep(SETTLE_MS);
}

/** Undefined if the process ends without an answer, as when a stage calls `process.exit` or memory runs out. */
const ask = (child: ChildProcess, analysis: string): Promise<Outcome | undefined> =>
  new Promise((resolve) => {
    child.once("message", (outcome) => resolve((outcome as Outcome | null) ?? undefined));
    child.once("close", () => resolve(undefined));
    child.send(analysis, (error) => error && resolve(undefined));
  });

/** Runs now, and again whenever an input changes. Gives each run's notices. `known` are watched until a run names its inputs. */
export async function* runs(analysis: string, tool: Tool, known: readonly string[]): AsyncGenerator<Notice[]> {
  const standBy = (): ChildProcess => fork(join(tool.dir, "bin/standby.cjs"), { stdio: ["ignore", 2, 2, "ipc"] });
  let child = standBy();
  for (let paths = known; ; ) {
    const before: Inputs = paths.map((path) => [path, signatureOf(path)]);
    const outcome = await ask(child, analysis);
    const inputs = outcome?.inputs ?? before;
    paths = inputs.map(([path]) => path);
    yield outcome?.notices ?? [noticeOf("error", "run-ended", ENDED)];

    child = standBy();
    await untilChanged(inputs);
    // The waiting process may have loaded the old version of a package.
    if (!child.connected || hasChanged(inputs.filter(isOfPackage))) {
      child.kill();
      child = standBy();
    }
  }
}
