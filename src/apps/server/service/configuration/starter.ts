import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { attempt, wrongCall } from '../../../../node/failures';
import { packagePath } from '../../../../node/package-files';

/** Writes a first configuration, and the folders that a user fills. */
export function writeStarter(file: string): void {
  if (existsSync(file)) throw wrongCall('output-exists', `${file} exists already`, 'edit it, or move it away first');
  const starter = {
    $schema: pathToFileURL(packagePath('schemas', 'service.schema.json')).href,
    formatVersion: 1,
    defaults: { pattern: '*', stableSeconds: 5, existing: 'fail', repeats: 'fail' },
    routes: {},
    http: { host: '127.0.0.1', port: 8750 },
    log: { file: 'log/flatwright.log' },
  };
  attempt(`write ${file}`, () => {
    for (const name of ['templates', 'inbox', 'outbox']) mkdirSync(join(dirname(file), name), { recursive: true });
    writeFileSync(file, `${JSON.stringify(starter, undefined, 2)}\n`, { flag: 'wx' });
  });
}
