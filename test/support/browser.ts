// DEMOSCALE_BROWSER names the program if `chromium` is not on the path.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { once } from "./sandbox.ts";

const candidates = process.env.PATH.split(delimiter).flatMap((dir) =>
  ["chromium", "chromium-browser"].map((name) => join(dir, name)),
);
export const executablePath = (process.env.DEMOSCALE_BROWSER ? [process.env.DEMOSCALE_BROWSER] : candidates).find(
  existsSync,
);
export const browser = once(() =>
  chromium.launch({
    executablePath,
    args: [
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-quic",
      "--disable-gpu",
      "--disable-software-rasterizer",
    ],
  }),
);
