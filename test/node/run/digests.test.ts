import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');

test('the digests of a large input and its output, which a thread computes, are theirs', async () => {
  const template = `<setting ver="1.0">
    <input format="csv"><section code="line" isdetail="true"><field code="Id" type="Numeric"/><field code="Text"/></section></input>
    <output format="csv"><section code="row" each="line"><field code="Text"/><field code="Id"/></section></output>
  </setting>`;
  const input = Buffer.from(Array.from({ length: 3500 }, (_, id) => `${id},${'x'.repeat(10_000)}\n`).join(''));
  const { bytes, report } = await convert(template, input, { receipt: true, threads: 1 });
  expect(bytes.length).toBe(input.length);
  expect([report.files.input.sha256, report.files.outputs[0].sha256]).toEqual([sha256(input), sha256(bytes)]);
});
