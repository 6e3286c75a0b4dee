// The engine's entry point for tools that build or change a file one record at a time.
export { IncrementalExecutor, type Inspector } from './executor';
export { Lookahead } from './lookahead';
export * from './record';
export { CallFault, RecordFault } from './routines';
