// Compiling the bundle is most of a small conversion, so the build saves V8's bytecode beside it. V8 itself checks
// little more than the length of the source, so a cache ends by naming its Node, and the digest on the bundle's first
// line. Nothing here copies the source or the cache, since touching new memory is what a start spends its time on.
import { readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export interface CachedScript {
  /** `import()` cannot work in it, so the build turns that into `require`. */
  run(): typeof import('./main-convert');
  /** The content for `FILE.cache`, with every function that has run so far. */
  createCache(): Buffer;
}

/**
 * V8 crashes on damaged bytecode, so the file holds it twice, and the copies must agree. Comparing them takes less time
 * than loading a module of Node that has a checksum.
 */
function readCache(path: string, stamp: Buffer): Buffer | undefined {
  try {
    const cache = readFileSync(path);
    const length = Math.floor((cache.length - stamp.length) / 2);
    const bytecode = cache.subarray(0, length);
    const isWhole = cache.subarray(2 * length).equals(stamp) && cache.subarray(length, 2 * length).equals(bytecode);
    return isWhole ? bytecode : undefined;
  } catch {
    // Without its cache the command is only slower to start.
    return undefined;
  }
}

/** The file is ASCII, and holds one function of `module`, `require` and `__dirname`. */
export function loadBundle(filename: string): CachedScript {
  const source = readFileSync(filename).toString('latin1');
  const digest = source.slice(0, source.indexOf('\n'));
  const stamp = Buffer.from(`\n${process.version} ${process.platform} ${process.arch} ${digest}`);
  const script = new Script(source, { filename, cachedData: readCache(`${filename}.cache`, stamp) });
  return {
    run() {
      const module = { exports: {} as ReturnType<CachedScript['run']> };
      script.runInThisContext()(module, require, __dirname);
      return module.exports;
    },
    createCache() {
      const bytecode = script.createCachedData();
      return Buffer.concat([bytecode, bytecode, stamp]);
    },
  };
}
