// Turns SVG into PNG on a second thread, while the first lays out the next figure.
// Both cores are then busy, so more threads gain nothing. PNGs are compressed for speed, at up to twice the size.
import { Worker } from "node:worker_threads";
import type { ResvgRenderOptions } from "@resvg/resvg-js";

interface Request {
  svg: string;
  options: ResvgRenderOptions;
}

type Answer = { png: Uint8Array } | { error: unknown };

/** The thread's whole program. It is sent as text, so it can use nothing from around it. */
async function serve(): Promise<void> {
  const { parentPort, workerData } = await import("node:worker_threads");
  const load = (await import("node:module")).createRequire(workerData);
  const { Resvg } = load("@resvg/resvg-js") as typeof import("@resvg/resvg-js");
  const { CompressionType, FilterType, Transformer } = load("@napi-rs/image") as typeof import("@napi-rs/image");
  (await import("node:v8")).setFlagsFromString("--expose-gc");
  const collectGarbage: () => void = (await import("node:vm")).runInNewContext("gc");

  function draw({ svg, options }: Request): Uint8Array {
    const image = new Resvg(svg, options).render();
    // The renderer's own encoder is five times slower, but it alone gets translucent pixels right.
    if (!options.background) return image.asPng();
    const pixels = Transformer.fromRgbaPixels(image.pixels, image.width, image.height);
    return pixels.pngSync({ compressionType: CompressionType.Fast, filterType: FilterType.Paeth });
  }

  let drawn = 0;
  if (!parentPort) return;
  for await (const [request] of (await import("node:events")).default.on(parentPort, "message")) {
    try {
      parentPort.postMessage({ png: draw(request) } satisfies Answer);
    } catch (error) {
      parentPort.postMessage({ error } satisfies Answer);
    }
    // A picture leaves 30 MB that the collector does not know of. It is freed on the event loop's next turn.
    if (++drawn % 2 === 0) collectGarbage();
    await new Promise((resume) => setImmediate(resume));
  }
}

let thread: Worker | undefined;
/** The thread answers in the order of the requests. */
const waiting: ((answer: Answer) => void)[] = [];

function start(): Worker {
  const worker = new Worker(`(${serve})()`, { eval: true, workerData: import.meta.url, execArgv: [] });
  worker.on("message", (answer: Answer) => {
    waiting.shift()?.(answer);
    if (waiting.length === 0) worker.unref();
  });
  worker.on("error", (error) => {
    thread = undefined;
    for (const answer of waiting.splice(0)) answer({ error });
  });
  return worker;
}

export async function rasterise(svg: string, options: ResvgRenderOptions): Promise<Buffer> {
  thread ??= start();
  thread.ref();
  thread.postMessage({ svg, options } satisfies Request);
  const answer = await new Promise<Answer>((resolve) => waiting.push(resolve));
  if ("error" in answer) throw answer.error;
  return Buffer.from(answer.png);
}
