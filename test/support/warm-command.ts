// Runs command lines in one process that stays loaded, as `preview` does. A new process would spend most of a short
// command on loading and warming up the same libraries.
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { memoize } from "../../src/common/collections.ts";

/** For a copy of the package: a function like `spawnSync`. It waits here while a thread talks to the process. */
export const warmCommand = memoize((bin) => {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const workerData = { bin, port: port2, answered };
  const options = { workerData, transferList: [port2], execArgv: [] };
  new Worker(new URL("warm-relay.mjs", import.meta.url), options).unref();
  return (args, { cwd, env }) => {
    Atomics.store(answered, 0, 0);
    port1.postMessage({ args, cwd, env });
    Atomics.wait(answered, 0, 0);
    return receiveMessageOnPort(port1).message;
  };
});
