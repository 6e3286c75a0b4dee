import { expect, test } from 'vitest';
import { overwrite, refusal, rows, sample } from './support';

const file = sample('station.dly');

test('each day with a value becomes a row', async () => {
  expect(await rows('ghcn-daily', file)).toEqual([
    'ZZ000000001,2026-02-01,TMAX,56,,,7',
    'ZZ000000001,2026-02-02,TMAX,-11,,,7',
    'ZZ000000001,2026-02-28,TMAX,122,,I,7',
    'ZZ000000001,2026-02-01,PRCP,0,T,,7',
    'ZZ000000001,2026-02-02,PRCP,84,,,7',
  ]);
});

test('a thirteenth month, and a value on 30 February, are refused', async () => {
  expect(await refusal('ghcn-daily-to-csv', overwrite(file, 1, 16, '13'))).toMatchObject({ field: 'series|Month' });
  expect((await refusal('ghcn-daily-to-csv', overwrite(file, 1, 254, '    1'))).message).toMatch(/20260230/);
});
