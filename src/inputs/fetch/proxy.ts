// undici asks a proxy for a tunnel with no time limit, and asks again without end if the proxy hangs up.

import type { Dispatcher, Pool } from "undici";
import { codeOf, messageOf } from "../../common/errors.ts";

/** Its code is none that undici would retry by itself. */
export interface ProxyFault extends Error {
  code: "PROXY_FAULT";
  isFinal: boolean;
}

const WORDS: Record<string, string> = {
  UND_ERR_HEADERS_TIMEOUT: "stayed silent",
  UND_ERR_CONNECT_TIMEOUT: "could not be reached in time",
  UND_ERR_SOCKET: "closed the connection",
  ECONNRESET: "closed the connection",
  ECONNREFUSED: "refused the connection",
  ENOTFOUND: "was not found",
  EAI_AGAIN: "was not found",
};

/** The value of `HTTP_PROXY` or `HTTPS_PROXY`. As for curl, one without a scheme is HTTP. */
export function proxySetting(name: "HTTP_PROXY" | "HTTPS_PROXY"): string {
  const given = (process.env[name.toLowerCase()] ?? process.env[name] ?? "").trim();
  const url = given === "" || given.includes("://") ? given : `http://${given}`;
  if (url === "" || (URL.canParse(url) && /^https?:/i.test(url))) return url;
  throw new Error(`${name} is not the address of an HTTP proxy`);
}

/** Makes the clients that ask a proxy for a tunnel. Their errors name the proxy, without its password. */
export function tunnelClients(PoolClass: typeof Pool, limitMs: number): (proxy: URL, options: object) => Dispatcher {
  return (proxy, options) => {
    const pool = new PoolClass(proxy.origin, { ...options, headersTimeout: limitMs });
    const fault = (what: string, isFinal = false): ProxyFault =>
      Object.assign(new Error(`the proxy ${proxy.origin} ${what}`), { code: "PROXY_FAULT" as const, isFinal });
    const connect = pool.connect.bind(pool);

    async function tunnel(request: Dispatcher.ConnectOptions): Promise<Dispatcher.ConnectData> {
      const answer = await connect(request).catch((error) => {
        throw fault(WORDS[codeOf(error) ?? ""] ?? `failed: ${messageOf(error)}`);
      });
      const { statusCode, socket } = answer;
      if (statusCode === 200) return answer;
      socket.on("error", () => {}).destroy();
      const advice = statusCode === 407 ? ", and wants a name and password, as in http://NAME:PASSWORD@HOST:PORT" : "";
      throw fault(`answered ${statusCode}${advice}`, statusCode < 500 && statusCode !== 429);
    }
    return Object.assign(pool, { connect: tunnel });
  };
}
