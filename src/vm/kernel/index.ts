// The kernel: the routines that generated code calls, in AssemblyScript. It is the same for every template.
//
// A routine has the name of its operation in `opcodes.ts`, and takes its operands, less the label. It returns an
// `Answer`, for which false is `Decline` and true is `GoOn`. It never reports a fault: it handles the value or declines,
// having changed nothing that counts.
export * from './entries/index';
export * from './entries/key-index';
export * from './entries/merge';
export * from './entries/sort';
export * from './formula/index';
export * from './read/elements';
export * from './read/index';
export * from './write/index';
