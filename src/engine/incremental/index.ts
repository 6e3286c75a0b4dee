// The engine's entry point for tools that build or change a file one record at a time.
export { IncrementalExecutor, type Inspector, type StoredValue } from './executor';
export { Assumptions } from './lookahead';
export * from './record';
export { loneLayout, RecordWriter, writtenLayout, type Arrangement } from './record-writer';
export { CallFault, RecordFault } from './routines';
