// Runs the toy pipeline in the working folder, as a process that a test can kill. It prints a line at each step.
import { runToy } from "./toy.ts";

console.log("start");
await runToy(process.cwd(), { onStage: ({ name, status }) => console.log(name, status), onNotice: console.log }).catch(
  (error) => {
    console.error(error.message);
    process.exitCode = 1;
  },
);
