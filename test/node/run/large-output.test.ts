import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { convertFile } from '../../../src';

const TEMPLATE = `<setting ver="1.0">
  <input format="csv"><section code="row" isdetail="true"><field code="Id" type="Numeric"/></section></input>
  <output format="fixed"><section code="out" each="row"><field code="Id" size="200"/></section></output>
</setting>`;
const IDS = Array.from({ length: 120_000 }, (_, id) => `${id}`);

// A file system in memory may refuse direct I/O.
test.each([tmpdir(), '/dev/shm'].filter(existsSync))(
  '24 MB are written in order, or not at all, in %s',
  async (place) => {
    const folder = mkdtempSync(join(place, 'flatwright-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    const [input, output] = ['in', 'out'].map((name) => join(folder, name));
    writeFileSync(input, `${IDS.join('\n')}\nbad\n`);
    await expect(convertFile(TEMPLATE, input, output)).rejects.toThrow('not a number');
    expect(readdirSync(folder)).toEqual(['in']);
    writeFileSync(input, `${IDS.join('\n')}\n`);
    await convertFile(TEMPLATE, input, output);
    expect(readFileSync(output).equals(Buffer.from(IDS.map((id) => `${id.padStart(200)}\n`).join('')))).toBe(true);
  },
);
