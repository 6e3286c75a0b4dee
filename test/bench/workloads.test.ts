import { expect, test } from 'vitest';
import { convert } from '../../src/index';
import { pieces, WORKLOADS } from './workloads/index.mjs';
import { JOBS } from './workloads/jobs.mjs';

test.each([...WORKLOADS, ...JOBS])(
  'the workload $name gives the bytes that its generator works out',
  async (workload) => {
    const [[input, expected]] = [...pieces(workload, 1000)];
    expect(Buffer.from((await convert(workload.template, input)).bytes).equals(expected)).toBe(true);
  },
);
