// Serves one folder to this machine alone, and tells its open pages of each run.

import { readFileSync, realpathSync, statSync } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, sep } from "node:path";
import { entryOf } from "../../common/collections.ts";
import { codeOf, UserError } from "../../common/errors.ts";
import { STATUS_PATH, type Status, withLiveReload } from "./page-script.ts";

const HOST = "127.0.0.1";
const DEFAULT_PORT = 4020;
const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".jpg": "image/jpeg",
  ".jpeg": "image/jpeg",
  ".gif": "image/gif",
  ".webp": "image/webp",
  ".pdf": "application/pdf",
  ".json": "application/json",
};
const WAITING =
  '<!doctype html><meta charset="utf-8"><title>demoscale preview</title><body><p>This page has not been built yet.</p>';

/** Gives the server's address. Without a `port`, it takes the default one, or any other if that is in use. */
export async function servePreview(dir: string, port: number | undefined, status: () => Status): Promise<string> {
  function answer(request: IncomingMessage, response: ServerResponse): void {
    // Another site can point a name of its own at this address. Its requests then carry that name.
    const isLocal = /^(127\.0\.0\.1|localhost)(:\d+)?$/.test(request.headers.host ?? "");
    const [path = "/"] = (request.url ?? "/").split("?");
    response.setHeader("Cache-Control", "no-store");
    if (!isLocal) response.writeHead(403).end("Open this page at 127.0.0.1.");
    else if (request.method !== "GET" && request.method !== "HEAD") response.writeHead(405).end();
    else if (path !== STATUS_PATH) sendFile(response, dir, path === "/" ? "/index.html" : path, status().build);
    else response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify(status()));
  }

  const server = createServer(answer);
  const listen = (at: number): Promise<void> =>
    new Promise((done, fail) => server.once("error", fail).listen(at, HOST, done));
  await listen(port ?? DEFAULT_PORT).catch((error) => {
    if (port === undefined) return listen(0);
    throw new UserError(`Cannot listen on port ${port} (${codeOf(error)}). Choose another with --port.`);
  });
  return `http://${HOST}:${(server.address() as AddressInfo).port}/`;
}

function sendFile(response: ServerResponse, dir: string, path: string, build: string): void {
  const bytes = fileWithin(dir, path);
  const type = entryOf(TYPES, extname(path).toLowerCase()) ?? "text/plain; charset=utf-8";
  response.writeHead(bytes ? 200 : 404, { "Content-Type": type, "X-Content-Type-Options": "nosniff" });
  // A page that is not there yet waits for the run that makes it.
  response.end(extname(path) === ".html" ? withLiveReload(String(bytes ?? WAITING), build) : (bytes ?? "Not found."));
}

/** Undefined if there is no such file, or if the path or a link leads out of the folder. */
function fileWithin(dir: string, path: string): Buffer | undefined {
  try {
    const file = realpathSync(join(dir, decodeURIComponent(path)));
    return file.startsWith(realpathSync(dir) + sep) && statSync(file).isFile() ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}
