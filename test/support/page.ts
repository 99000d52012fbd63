// Opens a report's page in the browser.
import { gunzipSync } from "node:zlib";
import * as assert from "uvu/assert";
import { browser } from "./browser.ts";

/** Opens a page. `use` fails if the page has logged anything, or has asked for anything but itself. */
export async function opened(url, options) {
  const context = await (await browser()).newContext({ offline: true, ...options });
  const page = await context.newPage();
  const noise = [];
  page.on("console", (message) => noise.push(message.text()));
  page.on("pageerror", (error) => noise.push(error.message));
  page.on(
    "request",
    (request) =>
      /^(data|blob):|manuscript-figures/.test(request.url()) ||
      request.url().startsWith(url.split(/[?#]/)[0]) ||
      noise.push(request.url()),
  );
  await page.goto(url);
  async function use(check) {
    await check(page);
    assert.equal(noise, []);
  }
  return { use, close: () => context.close() };
}

export async function withPage(url, options, check) {
  const { use, close } = await opened(url, options);
  await use(check).finally(close);
}

// The functions that run in the page are text, so that no compiler adds helpers to them.
export const all = (selector) => `[...document.querySelectorAll(${JSON.stringify(selector)})]`;
const OPEN_ALL = `${all("details")}.forEach((details) => { details.removeAttribute("name"); details.open = true; })`;

/** Waits until Vega has drawn every figure that is in sight, at the width that it now has. */
export async function drawn(page) {
  await page.evaluate(
    "new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => setTimeout(done))))",
  );
  await page.waitForFunction('!document.querySelector("figure[aria-busy]")');
}

export async function unfold(page) {
  await page.evaluate(OPEN_ALL);
  await drawn(page);
}

export const pageData = async (page) =>
  JSON.parse(gunzipSync(Buffer.from(await page.textContent("#page-data"), "base64")));
