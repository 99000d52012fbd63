// Passes each request of warm-command.ts to the process, and wakes the test when the answer is there.
import { fork } from "node:child_process";
import { workerData } from "node:worker_threads";

const { bin, port, answered } = workerData;
let server;

function answer(result) {
  port.postMessage(result);
  Atomics.store(answered, 0, 1);
  Atomics.notify(answered, 0);
}

function start() {
  const stdio = ["ignore", "ignore", "inherit", "ipc"];
  const child = fork(new URL("warm-server.mjs", import.meta.url), [bin], { execArgv: [], stdio });
  child.on("message", answer);
  child.on("exit", (code) => {
    server = undefined;
    answer({ status: null, stdout: "", stderr: `The command's process ended by itself, with ${code}.` });
  });
  return child;
}

port.on("message", (request) => {
  server ??= start();
  server.send(request);
});
