import { createPacer } from '../../node/pacer';

const STRIDE = 1024;

/** Goes through a long list, and still hears Ctrl-C. */
export async function paced<Item>(
  items: Iterable<Item>,
  signal: AbortSignal | undefined,
  visit: (item: Item) => void,
): Promise<void> {
  const pace = createPacer(signal);
  let count = 0;
  for (const item of items) {
    visit(item);
    if (++count % STRIDE === 0) await pace();
  }
}
