import type { Spool, Storage } from '../../base/storage/spool';
import type { Source } from './job';

const CHUNK = 256 * 1024;

export function* readBack(spool: Spool): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(CHUNK, spool.size));
  for (let position = 0; position < spool.size;) {
    const length = spool.read(position, buffer);
    position += length;
    yield buffer.subarray(0, length);
  }
}

/** A source that can be opened again: a stream is spooled as it is first read. */
export function rereadable(source: Source, storage: Storage): Source {
  if (source.repeatable) return source;
  let spool: Spool | undefined;
  async function* keep(into: Spool): AsyncGenerator<Uint8Array> {
    for await (const chunk of source.open()) {
      into.append(chunk);
      yield chunk;
    }
  }
  return {
    name: source.name,
    repeatable: true,
    open: () => (spool ? readBack(spool) : keep((spool = storage.createSpool()))),
  };
}
