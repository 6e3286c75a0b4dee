// Compiles the kernel to WebAssembly and embeds it in a module, so that no file has to be found at run time.
import { renameSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import compiler from 'assemblyscript/asc';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const options = '-O3 --noAssert --runtime stub --enable simd --importMemory --initialMemory 1 --memoryBase 8192';
let binary;
const { error, stderr } = await compiler.main(
  ['index.ts', '--baseDir', here('.'), '--outFile', 'kernel.wasm', '--use', 'abort=', ...options.split(' ')],
  { writeFile: (_name, content) => void (binary = content) },
);
if (error) {
  console.error(stderr.toString());
  process.exit(1);
}
const target = here('../kernel.generated.ts');
writeFileSync(
  `${target}.${process.pid}`,
  `export const KERNEL: string = '${Buffer.from(binary).toString('base64')}';\n`,
);
renameSync(`${target}.${process.pid}`, target);
