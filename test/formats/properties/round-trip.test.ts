import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert } from '../../../src/index';
import { readingModel, writingModel } from '../../../src/engine/mirror';
import { resolveTemplate } from '../../../src/node/load/open-template';
import { chunksOf, streamed } from '../read/converting';
import { runs } from '../../support/property';
import { layoutWithRecords } from './layouts';

test('what is written in a random layout is read back, by both paths and at any chunk size', async () => {
  const property = fc.asyncProperty(
    layoutWithRecords,
    fc.integer({ min: 1, max: 300 }),
    async ({ xml, records }, size) => {
      const [writing, reading] = [writingModel, readingModel].map((transform) => resolveTemplate(xml, { transform }));
      const { bytes } = await convert(writing, records);
      expect((await convert(writing, records, { fastPath: false })).bytes).toEqual(bytes);
      const { text, report } = await convert(reading, bytes);
      expect([text, report.warnings]).toEqual([records, []]);
      expect((await convert(reading, bytes, { fastPath: false })).text).toBe(records);
      expect((await streamed(reading, chunksOf(bytes, size))).text).toBe(records);
    },
  );
  await fc.assert(property, runs(60));
}, 0);
