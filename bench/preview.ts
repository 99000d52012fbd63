// From saving a line of prose until the server has announced the new page and has sent it. No browser draws it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { mustExist, range } from "../src/common/collections.ts";
import { median } from "../src/common/statistics.ts";
import { environment, type Measurement, type Work } from "./measure.ts";

/** `work` starts `preview` in a project that is built. */
export async function measurePreview({ command: [program, ...args], cwd }: Work, saves: number): Promise<Measurement> {
  const child = spawn(mustExist(program, "a program"), args, {
    cwd,
    env: environment(),
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const [printed] = await once(child.stdout, "data");
    const url = mustExist(/http:\S+/.exec(String(printed)), "the address")[0];

    const times: number[] = [];
    for (const save of range(saves)) {
      await sleep(1000);
      const line = `Saved as number ${save}.`;
      const start = performance.now();
      appendFileSync(join(cwd, "manuscript.md"), `\n${line}\n`);
      do await sleep(20);
      while (!(await (await fetch(`${url}manuscript.html`)).text()).includes(line));
      times.push((performance.now() - start) / 1000);
    }

    return { seconds: median(times) };
  } finally {
    child.kill();
  }
}
