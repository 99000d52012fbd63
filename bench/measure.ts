import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "../src/common/statistics.ts";

export interface Work {
  command: string[];
  cwd: string;
  /** Runs before each repetition, untimed. */
  prepare?(): void;
}

export interface Measurement {
  seconds: number;
  megabytes?: number;
  /** A bare start of Node, timed between the repetitions, so that both meet the same load. */
  bareSeconds: number;
}

/** The variable makes Node read a file of certificates at every start, which would flatter every multiple. */
const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;

export const environment = (): NodeJS.ProcessEnv => ({
  ...inherited,
  DEMOSCALE_MIRROR: process.env.DEMOSCALE_MIRROR,
  DEMOSCALE_OFFLINE: "1",
});

export const bareStart = (): number => run({ command: [process.execPath, "-e", "0"], cwd: "." });

export function run({ command: [program, ...args], cwd }: Work, env: NodeJS.ProcessEnv = {}): number {
  const start = performance.now();
  const result = spawnSync(program!, args, {
    cwd,
    env: { ...environment(), ...env },
    stdio: ["ignore", "ignore", "pipe"],
  });
  if (result.status !== 0) throw new Error(`${[program, ...args].join(" ")} failed: ${result.error ?? result.stderr}`);
  return (performance.now() - start) / 1000;
}

/** Medians of wall time. Peak memory comes from one more run under GNU time, and is that of the largest process. */
export function measure(work: Work, repetitions: number): Measurement {
  const [times, bare]: [number[], number[]] = [[], []];
  const report = join(work.cwd, "peak-memory.txt");
  work.prepare?.();
  run({ ...work, command: ["/usr/bin/time", "-f", "%M", "-o", report, ...work.command] });
  for (let repetition = 0; repetition < repetitions; repetition++) {
    work.prepare?.();
    for (let start = 0; start < 3; start++) bare.push(bareStart());
    times.push(run(work));
  }
  return {
    seconds: median(times),
    megabytes: (Number(readFileSync(report, "utf8")) * 1024) / 1e6,
    bareSeconds: median(bare),
  };
}
