import { brotliDecompressSync, unzipSync } from "node:zlib";
import type { Dispatcher } from "undici";
import { entryOf, unique } from "../../common/collections.ts";
import { codeOf, messageOf } from "../../common/errors.ts";
import { list } from "../../common/format.ts";
import { tellProgress } from "../../common/progress.ts";
import { LIMITS } from "../limits.ts";
import { type ProxyFault, proxySetting, tunnelClients } from "./proxy.ts";

export interface Patience {
  attempts: number;
  /** This includes looking up the host's name. */
  connectMs: number;
  /** How long a server may stay silent, before its answer or in the middle of it. */
  stallMs: number;
  pauseMs: number;
}

const PATIENCE: Patience = { attempts: 3, connectMs: 20_000, stallMs: 60_000, pauseMs: 300 };
const LONGEST_RETRY_AFTER_MS = 10_000;
const HEADERS = { accept: "*/*", "accept-encoding": "gzip", "user-agent": "demoscale" };

const CAUSES: Record<string, string> = {
  UND_ERR_CONNECT_TIMEOUT: "the server could not be reached in time",
  UND_ERR_HEADERS_TIMEOUT: "the server stalled",
  UND_ERR_BODY_TIMEOUT: "the server stalled",
  UND_ERR_SOCKET: "the connection was cut off",
  UND_ERR_RES_CONTENT_LENGTH_MISMATCH: "the connection was cut off",
  ECONNRESET: "the connection was cut off",
  ECONNREFUSED: "the connection was refused",
  ETIMEDOUT: "the server could not be reached in time",
  ENETUNREACH: "the network is unreachable",
  ENOTFOUND: "the host was not found",
  EAI_AGAIN: "the host was not found",
};

/** A host with several addresses fails with a list of errors, and no message of its own. */
export function causeOf(error: unknown): string {
  if (error instanceof AggregateError && error.errors.length > 0) return list(unique(error.errors.map(causeOf)));
  return (
    CAUSES[codeOf(error) ?? ""] ?? (messageOf(error) || `the connection failed (${codeOf(error) ?? String(error)})`)
  );
}

export const isOffline = (): boolean => !["", "0", "false"].includes(process.env.DEMOSCALE_OFFLINE ?? "");

/**
 * The bytes at `url`, following redirects and the user's `HTTPS_PROXY`, `HTTP_PROXY` and `NO_PROXY`. A broken connection,
 * a stall, 429 and 5xx are tried again; any other refusal is final. The error's message says what happened.
 */
export async function download(url: string, patience: Patience = PATIENCE): Promise<Buffer> {
  const [{ retry, sleep, expBackoff }, { EnvHttpProxyAgent, interceptors, Pool, request }] = await Promise.all([
    import("zx"),
    import("undici"),
  ]);
  // By default, Node gives each of a host's addresses only a quarter of a second.
  const connect = { timeout: patience.connectMs, autoSelectFamilyAttemptTimeout: Math.ceil(patience.connectMs / 4) };
  const dispatcher = quietly(
    () =>
      new EnvHttpProxyAgent({
        httpProxy: proxySetting("HTTP_PROXY"),
        httpsProxy: proxySetting("HTTPS_PROXY"),
        clientFactory: tunnelClients(Pool, patience.connectMs),
        connect,
        proxyTls: connect,
        requestTls: connect,
        headersTimeout: patience.stallMs,
        bodyTimeout: patience.stallMs,
        maxResponseSize: LIMITS.bytes,
      }),
  );
  const redirected = dispatcher.compose(interceptors.redirect({ maxRedirections: 20 }));
  const name = url.replace(/[?#].*/, "").replace(/.*\/(?=.)/, "");
  let retryAfterMs = 0;

  // A thrown error is retried, and a returned one is final.
  async function attempt(): Promise<Buffer | Error> {
    tellProgress(`asking for ${name}`);
    await sleep(retryAfterMs);
    const response = await request(url, { dispatcher: redirected, headers: HEADERS }).catch(
      (error: Partial<ProxyFault>) => {
        if (error.isFinal) return error as ProxyFault;
        throw error;
      },
    );
    if (response instanceof Error) return response;
    const { statusCode: status, body, headers } = response;
    if (status === 200 || status === 203) return bodyOf(response, name);
    body.on("error", () => {}).destroy();
    const meaning =
      status < 300 ? ", which is not the whole file" : status < 400 ? ", and its redirects lead to no file" : "";
    const refusal = new Error(`the server answered ${status}${meaning}`);
    if (status !== 429 && status < 500) return refusal;
    retryAfterMs = Math.min(waitAskedFor(String(headers["retry-after"] ?? "")), LONGEST_RETRY_AFTER_MS);
    throw refusal;
  }

  const result = await retry(patience.attempts, expBackoff(4 * patience.pauseMs, patience.pauseMs), attempt).catch(
    (error) => new Error(`${causeOf(error?.cause ?? error)} (tried ${patience.attempts} times)`),
  );
  await dispatcher.destroy();
  if (result instanceof Error) throw result;
  return result;
}

async function bodyOf({ body, headers }: Dispatcher.ResponseData, name: string): Promise<Buffer> {
  const length = Number(headers["content-length"]);
  const pieces: Uint8Array[] = [];
  let received = 0;
  for await (const piece of body) {
    pieces.push(piece);
    received += piece.length;
    tellProgress(`downloading ${name}: ${(received / 1e6).toFixed(1)} MB`, length ? received / length : undefined);
  }
  return String(headers["content-encoding"] ?? "")
    .toLowerCase()
    .split(",")
    .reduceRight<Buffer>(decoded, Buffer.concat(pieces));
}

const DECODERS = { gzip: unzipSync, "x-gzip": unzipSync, deflate: unzipSync, br: brotliDecompressSync };

/** `fetch` would do this itself, but it takes a stream that was cut short for a whole one. */
function decoded(bytes: Buffer, encoding: string): Buffer {
  try {
    return entryOf(DECODERS, encoding.trim())?.(bytes, { maxOutputLength: LIMITS.bytes }) ?? bytes;
  } catch (error) {
    throw new Error(
      `the compressed answer ${codeOf(error) === "ERR_BUFFER_TOO_LARGE" ? "is too large" : "was cut off or damaged"}`,
    );
  }
}

/** In milliseconds. `Retry-After` is a number of seconds, or a date. Anything else asks for no wait. */
function waitAskedFor(header: string): number {
  const wait = /^\s*[\d.]*\s*$/.test(header) ? 1000 * Number(header) : Date.parse(header) - Date.now();
  return Math.max(wait || 0, 0);
}

/** undici 6 calls its proxy agent experimental, in a warning that would only puzzle a user. */
function quietly<T>(make: () => T): T {
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return make();
  } finally {
    process.emitWarning = emitWarning;
  }
}
