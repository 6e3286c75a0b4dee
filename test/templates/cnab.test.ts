import { expect, test } from 'vitest';
import { loadLayout } from '../../src/index';
import { overwrite, refusal, rows, sample, withoutLine } from './support';

test.each([
  [
    'cnab240',
    'retorno-240.ret',
    [
      '999,06,00000000101,NF-101,2026-01-30,250.00,000000000000101,PAGADOR 101,250.00,248.20,1.80,2026-01-30,2026-02-02',
      '999,02,00000000102,NF-102,2026-02-15,99.90,000000000000102,PAGADOR 102,0.00,0.00,0.00,2026-01-30,',
    ],
  ],
  [
    'cnab240',
    'santander-240.ret',
    ['033,06,0000000000104,NF-104,2026-01-30,123.45,,,123.45,121.35,2.10,2026-01-30,2026-02-02'],
  ],
  ['cnab240', 'remessa-240.rem', ['999,01,00000000103,NF-103,2026-02-28,475.50,000000000000103,PAGADOR 103,,,,,']],
  [
    'cnab400',
    'retorno-400.ret',
    [
      '341,06,00000101,NF-101,2026-01-30,250.00,,,248.20,1.80,2026-01-30,2026-02-02',
      '341,02,00000102,NF-102,,99.90,,,0.00,0.00,2026-01-30,',
    ],
  ],
  ['cnab400', 'remessa-400.rem', ['999,01,00000103,NF-103,2026-02-28,475.50,00000000000103,PAGADOR 103,,,,']],
])('%s reads %s', async (layout, name, expected) => {
  expect(await rows(layout, sample(name))).toEqual(expected);
});

test('a due date that means "on sight" is empty', async () => {
  const [first] = await rows('cnab240', overwrite(sample('retorno-240.ret'), 3, 74, '11111111'));
  expect(first).toContain('NF-101,,250.00');
});

test.each([
  ['segmentT|Bank', 240, 3, 1, '1'],
  ['segmentT|Batch', 240, 3, 7, '2'],
  ['segmentU|Sequence', 240, 4, 13, '3'],
  ['batchTrailer|RecordCount', 240, 8, 23, '5'],
  ['fileTrailer|BatchCount', 240, 9, 23, '2'],
  ['fileTrailer|RecordCount', 240, 9, 29, '8'],
  ['returned|RecordNumber', 400, 3, 400, '4'],
  ['itauTrailer|TitleCount', 400, 4, 220, '3'],
  ['itauTrailer|FaceTotal', 400, 2, 165, '1'],
])('%s catches a changed digit', async (field, size, line, position, digit) => {
  const damaged = overwrite(sample(`retorno-${size}.ret`), line, position, digit);
  expect(await refusal(`cnab${size}-to-csv`, damaged)).toMatchObject({ field });
});

test('a segment U without its T does not pass for another segment', async () => {
  expect(await refusal('cnab240-to-csv', withoutLine(sample('retorno-240.ret'), 3))).toMatchObject({
    place: { line: 3 },
  });
});

test("Banco do Brasil's titles of type 7 are refused, not passed over", async () => {
  const file = overwrite(sample('remessa-400.rem'), 3, 1, '7');
  expect(await rows('cnab400', file)).toHaveLength(1);
  expect(await refusal('cnab400-to-csv', overwrite(file, 1, 77, '001'))).toMatchObject({
    place: { line: 3 },
    message: expect.stringContaining('from Banco do Brasil'),
  });
});

test.each([240, 400])('an accent does not lengthen a record of %i', async (size) => {
  const layout = await loadLayout(`cnab${size}`);
  const data = await layout.parse(sample(`remessa-${size}.rem`));
  (data.fileHeader ?? data.header).CompanyName = 'CONFECÇÕES';
  const text = Buffer.from(await layout.generateBytes(data)).toString('latin1');
  expect(text).toMatch(new RegExp(`^(?:.{${size}}\\r\\n)+$`));
  expect(text).toContain('CONFECCOES');
});
