import { dirname } from 'node:path';
import { Delivery } from '../../node/output/delivery';
import { fileDestination } from '../../node/output/file-destination';

/** Writes all of the files, by path, or none of them. Missing folders are made. */
export function saveFiles(files: Map<string, Uint8Array | string>, signal?: AbortSignal): Promise<void> {
  return Delivery.of(signal, async (delivery) => {
    for (const [path, content] of files) {
      delivery.createFolder(dirname(path));
      const pending = delivery.add(await fileDestination(path));
      await pending.write(typeof content === 'string' ? Buffer.from(content) : content);
      await pending.end();
    }
  });
}
