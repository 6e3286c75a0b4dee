// Compiling the bundle is most of a small conversion, so the build saves V8's bytecode beside it. V8 itself checks
// little more than the length of the source, so a cache starts by naming its Node, and the digest on the
// bundle's first line.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export interface Bundle {
  /** `import()` cannot work in it, so the build turns that into `require`. */
  run(): void;
  /** The content for `FILE.cache`, with every function that has run so far. */
  createCache(): Buffer;
}

export function loadBundle(filename: string): Bundle {
  const source = readFileSync(filename, 'utf8');
  const stamp = Buffer.from(`${process.version} ${process.platform} ${process.arch} ${source.split('\n', 1)[0]}\n`);
  const cache = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  const cachedData = cache?.subarray(0, stamp.length).equals(stamp) ? cache.subarray(stamp.length) : undefined;
  const script = new Script(`(function (require, __dirname) {${source}\n})`, { filename, cachedData });
  return {
    run: () => script.runInThisContext()(require, __dirname),
    createCache: () => Buffer.concat([stamp, script.createCachedData()]),
  };
}
