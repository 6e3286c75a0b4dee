import { expect } from 'vitest';
import { Machine } from '../../src/vm/machine';
import { Memory } from '../../src/vm/memory';

/** Inputs in tests are short, and would never reach generated code. Compiling is slow, so only these ask for it. */
const COMPILED_AT_ONCE =
  /test\/(vm|engine\/answers|language\/formula|formats\/(mainframe|write|read\/(paths|cases|everyday)))/;

const usual = (globalThis.usualWarmUp ??= Machine.warmUp);
Machine.warmUp = COMPILED_AT_ONCE.test(expect.getState().testPath) ? 0 : usual;

// V8 collects its whole heap for every 64 MB of new WebAssembly memory, touched or not, and tests make many thousand
// machines. Smaller ones also have to grow, as those of large runs do.
Memory.firstPages = 28;
