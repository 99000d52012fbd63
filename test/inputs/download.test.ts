import { connect } from "node:net";
import { brotliCompressSync, deflateSync, gzipSync } from "node:zlib";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { hashBytes } from "../../src/engine/hash.ts";
import { download } from "../../src/inputs/fetch/download.ts";
import { obtainSources } from "../../src/inputs/fetch/obtain.ts";
import { rejects, sandbox } from "../support/sandbox.ts";
import { allowLoopbackDownloads, withServer } from "../support/server.ts";

allowLoopbackDownloads();
process.env.DEMOSCALE_MIRROR = "mirror";

const BODY = "a,b\n1,2\n";
const QUICK = { attempts: 3, connectMs: 2000, stallMs: 300, pauseMs: 10 };
const source = (url) => ({
  role: "deaths",
  name: "deaths",
  path: "data/raw/d.csv",
  pinnedPath: "d.csv",
  url,
  sha256: hashBytes(BODY),
});
const serve = (_, response) => response.end(BODY);
const answer = (status, headers) => (_, response) => response.writeHead(status, headers).end();
const cutOff = (_, response) =>
  response.writeHead(200, { "content-length": 100 }).write("a,b", () => response.destroy());
const atFirst = (fault) => (request, response, number) => (number === 1 ? fault : serve)(request, response);
const succeeds = async (url) => assert.is(String(await download(url, QUICK)), BODY);

test("a download lands in data/raw, and is not repeated", async () => {
  const box = sandbox();
  const requests = await withServer(serve, async (url) => {
    await obtainSources(box.dir, [source(url)]);
    await obtainSources(box.dir, [source(url)]);
  });
  assert.equal([requests, box.read("data/raw/d.csv")], [1, BODY]);
});

test("the mirror comes before the network, and offline forbids it", async () => {
  const requests = await withServer(serve, async (url) => {
    await obtainSources(sandbox({ "mirror/d.csv": BODY }).dir, [source(url)]);
    process.env.DEMOSCALE_OFFLINE = "1";
    const error = await rejects(
      obtainSources(sandbox().dir, [source(url)]),
      /data\/raw\/d.csv/,
      /downloads are off/,
      /DEMOSCALE_MIRROR/,
    );
    process.env.DEMOSCALE_OFFLINE = "0";
    assert.is(error.notice.code, "missing-source");
  });
  assert.is(requests, 0);
});

test("a wrong hash is refused, and nothing is saved or overwritten", async () => {
  const box = sandbox();
  await withServer(
    (_, response) => response.end("other"),
    (url) => rejects(obtainSources(box.dir, [source(url)]), /Source deaths/, /is pinned/),
  );
  assert.equal(box.snapshot(), {});

  box.write("mirror/d.csv", "other");
  await rejects(obtainSources(box.dir, [source(null)]), /mirror.d\.csv/, /Replace that copy/);
  box.write("data/raw/d.csv", "edited");
  await rejects(obtainSources(box.dir, [source(null)]), /demoscale pin deaths/);
  assert.is(box.read("data/raw/d.csv"), "edited");
});

test("404 is final", async () =>
  assert.is(await withServer(answer(404), (url) => rejects(download(url, QUICK), /answered 404/)), 1));

test("202 and 206 are not the file", async () => {
  for (const status of [202, 206]) {
    const partly = (_, response) => response.writeHead(status).end(BODY);
    assert.is(await withServer(partly, (url) => rejects(download(url, QUICK), /not the whole file/)), 1);
  }
});

const packed = (encoding, bytes) => (_, response) =>
  response.writeHead(200, { "content-encoding": encoding }).end(bytes);

test("a compressed answer is unpacked", async () => {
  for (const [encoding, pack] of Object.entries({ gzip: gzipSync, deflate: deflateSync, br: brotliCompressSync }))
    assert.is(await withServer(packed(encoding, pack(BODY)), succeeds), 1);
});

const FAULTS = {
  "a gzip stream that is cut": [packed("gzip", gzipSync(BODY, { level: 0 }).subarray(0, -9)), /was cut off/],
  "a gzip stream without its checksum": [packed("gzip", gzipSync(BODY).subarray(0, -8)), /was cut off/],
  "a Brotli stream that is cut": [packed("br", brotliCompressSync(BODY).subarray(0, -2)), /was cut off/],
  "a malformed Retry-After": [answer(503, { "retry-after": "30s" }), /answered 503/],
  "a Retry-After of two points": [answer(429, { "retry-after": "1.2.3" }), /answered 429/],
  "a cut-off body": [cutOff, /cut off/],
  "429": [answer(429), /answered 429/],
  "503": [answer(503), /answered 503/],
  "a stall before the answer": [() => {}, /stalled/],
  "a stall within the body": [(_, response) => response.write("a,b"), /stalled/],
};
for (const [name, [fault, pattern]] of Object.entries(FAULTS)) {
  test(`${name} is tried again, and then reported`, async () => {
    assert.is(await withServer(atFirst(fault), succeeds), 2);
    assert.is(await withServer(fault, (url) => rejects(download(url, QUICK), pattern, /3 times/)), 3);
  });
}

test("Retry-After is obeyed", async () => {
  const start = performance.now();
  await withServer(atFirst(answer(429, { "retry-after": "1" })), succeeds);
  assert.ok(performance.now() - start >= 950);
});

test("a redirect is followed, and a loop of them ends", async () => {
  const redirect = answer(302, { location: "/moved" });
  assert.is(await withServer(atFirst(redirect), succeeds), 2);
  await withServer(redirect, (url) => rejects(download(url, QUICK), /redirect/));
});

test("the user's proxy is used", async () => {
  let tunnels = 0;
  await withServer(serve, (url) =>
    withServer(answer(500), async (proxyUrl, proxy) => {
      proxy.on("connect", (_, client) => {
        tunnels++;
        const origin = connect(Number(new URL(url).port), "127.0.0.1", () => client.write("HTTP/1.1 200 OK\r\n\r\n"));
        for (const socket of [client, origin]) socket.on("error", () => {});
        client.pipe(origin).pipe(client);
      });
      process.env.HTTP_PROXY = proxyUrl;
      await succeeds(url).finally(() => delete process.env.HTTP_PROXY);
    }),
  );
  assert.is(tunnels, 1);
});

test("with nobody listening, it gives up within ten seconds", async () => {
  let closed = "";
  await withServer(serve, (url) => {
    closed = url;
  });
  const start = performance.now();
  await rejects(obtainSources(sandbox().dir, [source(closed)]), /refused/);
  assert.ok(performance.now() - start < 10_000);
});

test("a proxy that closes, stays silent or answers 407 ends the download in time, and is named", async () => {
  const proxies = [
    [(socket) => socket.end(), /closed the connection \(tried 3 times\)/, 3],
    [() => {}, /stayed silent \(tried 3 times\)/, 3],
    [(socket) => socket.end("HTTP/1.1 407 No\r\n\r\n"), /answered 407, and wants a name/, 1],
  ];
  for (const [behave, pattern, tries] of proxies) {
    await withServer(serve, async (url, server) => {
      const sockets = [];
      server.on("connect", (_, socket) => behave(sockets[sockets.push(socket.on("error", () => {})) - 1]));
      // It has no scheme, and a password that no message may show.
      process.env.HTTP_PROXY = url.replace("http://", "me:secret@");
      const { message } = await rejects(
        download(url, { ...QUICK, connectMs: 300 }),
        `the proxy ${url} `,
        pattern,
      ).finally(() => {
        delete process.env.HTTP_PROXY;
        for (const socket of sockets) socket.destroy();
      });
      assert.not.match(message, "secret");
      assert.is(sockets.length, tries);
    });
  }
});

test("Retry-After can be a date", async () => {
  const times = [];
  const until = Math.ceil(Date.now() / 1000) * 1000 + 1000;
  const busy = atFirst(answer(503, { "retry-after": new Date(until).toUTCString() }));
  await withServer((...args) => times.push(Date.now()) && busy(...args), succeeds);
  assert.ok(times[1] >= until - 20);
});

test.run();
