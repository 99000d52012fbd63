import { createServer } from "node:http";

/** Serves on loopback while `use` runs. `answer` also gets the number of the request, from 1. */
export async function withServer(answer, use) {
  let requests = 0;
  const server = createServer((request, response) => answer(request, response, ++requests));
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  try {
    await use(`http://127.0.0.1:${server.address().port}`, server);
    return requests;
  } finally {
    server.closeAllConnections();
    server.close();
  }
}

/** These tests reach their own server and nothing else, so a proxy of the machine's must not be used. */
export function allowLoopbackDownloads() {
  for (const name of Object.keys(process.env)) if (/^(https?|no)_proxy$/i.test(name)) delete process.env[name];
  process.env.DEMOSCALE_OFFLINE = "0";
}
