// Runs typical conversions, and saves the bytecode that they needed: see src/apps/cli/code-cache.ts.
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dist, root, writeAtomically } from './files.mjs';

// The inputs are short, and the compiler's own code is wanted too.
process.env.FLATWRIGHT_WARM_UP = '20';
const file = join(dist, 'cli-convert.js');
const bundle = createRequire(import.meta.url)(join(dist, 'code-cache.js')).loadBundle(file);
const scratch = mkdtempSync(join(tmpdir(), 'flatwright-build-'));
const JOBS = [
  ['scripts/warm-up/to-csv.xml', 'scripts/warm-up/to-csv.input'],
  ['scripts/warm-up/to-fixed.xml', 'scripts/warm-up/to-fixed.input'],
  ['scripts/warm-up/sorted.xml', 'scripts/warm-up/to-fixed.input'],
  ['templates/nacha-to-csv.xml', 'templates/nacha-to-csv.cases/payroll/input.ach'],
];
for (const job of JOBS) {
  process.argv.splice(
    2,
    Infinity,
    'convert',
    ...job.map((path) => join(root, path)),
    '-o',
    join(scratch, 'output'),
    '--quiet',
  );
  bundle.run().runConvert();
  await once(process, 'beforeExit');
}
rmSync(scratch, { recursive: true });
writeAtomically(`${file}.cache`, bundle.createCache());
// The command works without a full cache, and the tests say more about a conversion that fails.
process.exitCode = 0;
