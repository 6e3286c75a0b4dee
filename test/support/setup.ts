import { expect } from 'vitest';
import { Machine } from '../../src/vm/machine';

/** Inputs in tests are short, and would never reach generated code. Compiling is slow, so only these ask for it. */
const COMPILED_AT_ONCE =
  /test\/(vm|engine\/answers|language\/formula|formats\/(mainframe|write|read\/(paths|cases|everyday)))/;

const usual = (globalThis.usualWarmUp ??= Machine.warmUp);
Machine.warmUp = COMPILED_AT_ONCE.test(expect.getState().testPath) ? 0 : usual;
