/** Maps `items` with at most `most` calls under way at once. The results keep the items' order. */
export async function inParallel<T, R>(items: readonly T[], most: number, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  const queue = items.entries();
  const worker = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  // Every worker is awaited, so that none is still writing when a failure is reported.
  for (const outcome of await Promise.allSettled(Array.from({ length: most }, worker))) {
    if (outcome.status === "rejected") throw outcome.reason;
  }
  return results;
}
