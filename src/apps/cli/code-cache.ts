// Compiling the bundle is most of a small conversion, so the build saves V8's bytecode beside it. V8 itself checks
// little more than the length of the source, so a cache ends by naming its Node, and the digest on the bundle's first
// line. Nothing here copies the source or the cache, since touching new memory is what a start spends its time on.
import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';

export interface Bundle {
  /** `import()` cannot work in it, so the build turns that into `require`. */
  run(): typeof import('./main-convert');
  /** The content for `FILE.cache`, with every function that has run so far. */
  createCache(): Buffer;
}

/** The file is ASCII, and holds one function of `module`, `require` and `__dirname`. */
export function loadBundle(filename: string): Bundle {
  const source = readFileSync(filename).toString('latin1');
  const digest = source.slice(0, source.indexOf('\n'));
  const stamp = Buffer.from(`\n${process.version} ${process.platform} ${process.arch} ${digest}`);
  const cache = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
  const cachedData = cache?.subarray(-stamp.length).equals(stamp) ? cache.subarray(0, -stamp.length) : undefined;
  const script = new Script(source, { filename, cachedData });
  return {
    run() {
      const module = { exports: {} as ReturnType<Bundle['run']> };
      script.runInThisContext()(module, require, __dirname);
      return module.exports;
    },
    createCache: () => Buffer.concat([script.createCachedData(), stamp]),
  };
}
