// Compiled by catalogue.test.ts, and never run.
import type { Diagnostic } from '../../../src/base/diagnostics/diagnostic';
import { Fault } from '../../../src/base/diagnostics/fault';

export const faults = [
  new Fault('empty-file', 'the file is empty'),
  new Fault('overflow', 'it does not fit', { value: '100' }),
  // @ts-expect-error The catalogue has no such code.
  new Fault('empty-flie', 'the file is empty'),
  // @ts-expect-error An overflow must carry its value.
  new Fault('overflow', 'it does not fit', { hint: 'raise size' }),
  new Fault('invalid-date', 'it is no date', { value: '31.2.' }),
  new Fault('invalid-date', 'it is no date'),
  // @ts-expect-error An empty file has no value.
  new Fault('empty-file', 'the file is empty', { value: '' }),
];

// @ts-expect-error The catalogue has no such code.
export const diagnostic: Diagnostic = { severity: 'error', code: 'empty-flie', message: 'the file is empty' };
