// The public API. Every export is a promise to keep.
export type { Diagnostic, Place } from './diagnostics/diagnostic';
export { DataError, SystemError, TemplateError } from './diagnostics/errors';
export type { Limits } from './diagnostics/limits';
export { convert, type ConvertedOutput, type ConvertResult } from './run/convert';
export { convertFile } from './run/convert-file';
export { convertStream, type ConvertStream } from './run/convert-stream';
export { loadTemplate } from './run/load/load-template';
export type { Template, TemplateSource } from './run/load/template';
export type { ConvertOptions, FileOptions, LoadOptions, Progress } from './run/options';
export type { Report } from './run/report';
