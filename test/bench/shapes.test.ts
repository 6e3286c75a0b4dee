import { expect, test } from 'vitest';
import { convert } from '../../src/index';
import { SHAPES } from './shapes.mjs';

test.each(SHAPES)('a template or record of many $name gives the right output', async ({ size, make }) => {
  const { template, input, output } = make(size / 10);
  expect((await convert(template, input)).text).toBe(output);
});
