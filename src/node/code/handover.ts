// The engine pushes what it makes, and an iterator is pulled. This joins them, holding one item at a time.

export type Producer<Item> = (give: (item: Item) => Promise<void>, signal: AbortSignal) => Promise<unknown>;

/** The producer starts at the first request, waits in `give` until the next, and is aborted if the consumer leaves. */
export async function* handOver<Item>(produce: Producer<Item>, outer?: AbortSignal): AsyncGenerator<Item, void> {
  outer?.throwIfAborted();
  const stopper = new AbortController();
  let offer: (item: { item: Item } | undefined) => void;
  let resume: (() => void) | undefined;
  const expect = (): Promise<{ item: Item } | undefined> => new Promise((resolve) => (offer = resolve));
  const stop = (): void => {
    stopper.abort(outer?.reason);
    resume?.();
  };
  const give = async (item: Item): Promise<void> => {
    stopper.signal.throwIfAborted();
    await new Promise<void>((resolve) => {
      resume = resolve;
      offer({ item });
    });
    stopper.signal.throwIfAborted();
  };

  outer?.addEventListener('abort', stop);
  let offered = expect();
  const running = produce(give, stopper.signal);
  const end = (): void => offer(undefined);
  let hasEnded = false;
  const ended = running.then(end, end).then(() => (hasEnded = true));
  try {
    for (let next = await offered; next; next = await offered) {
      yield next.item;
      if (hasEnded) break;
      offered = expect();
      if (stopper.signal.aborted) break;
      resume!();
    }
    await running;
  } finally {
    outer?.removeEventListener('abort', stop);
    if (!hasEnded) stop();
    await ended;
  }
}

/** The items of each batch. An async generator would cost several promises an item, and this costs one. */
export function oneByOne<Item>(batches: AsyncGenerator<Item[], void>): AsyncIterableIterator<Item> {
  let batch: Item[] = [];
  let index = 0;
  let refill: Promise<boolean> | undefined;

  async function fetch(): Promise<boolean> {
    try {
      const { done, value } = await batches.next();
      [batch, index] = [value ?? [], 0];
      return !done;
    } finally {
      refill = undefined;
    }
  }

  function next(): Promise<IteratorResult<Item>> {
    if (index < batch.length) return Promise.resolve({ done: false, value: batch[index++]! });
    return (refill ??= fetch()).then((hasMore) => (hasMore ? next() : { done: true, value: undefined }));
  }

  return {
    next,
    async return(): Promise<IteratorResult<Item>> {
      await batches.return();
      batch = [];
      return { done: true, value: undefined };
    },
    [Symbol.asyncIterator](): AsyncIterableIterator<Item> {
      return this;
    },
  };
}
