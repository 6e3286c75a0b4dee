import { Machine } from '../../src/vm/machine';

// Inputs in tests are short, and would otherwise never reach generated code.
Machine.warmUp = 0;
