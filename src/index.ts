// The public API. Every export is a promise to keep.
export { defineLayout } from './code/define-layout';
export { field } from './code/define/field';
export { block, group, section, type Block, type Field, type Group, type Section } from './code/define/parts';
export type { Infer, Layout } from './code/layout';
export { loadLayout } from './code/load-layout';
export type { GenerateOptions, LayoutInput, ParseOptions } from './code/options';
export { LayoutRegistry } from './code/registry';
export type { Diagnostic, Place } from './diagnostics/diagnostic';
export { DataError, SystemError, TemplateError } from './diagnostics/errors';
export type { Limits } from './diagnostics/limits';
export { convert, type ConvertedOutput, type ConvertResult } from './run/convert';
export { convertFile } from './run/convert-file';
export { convertStream, type ConvertStream } from './run/convert-stream';
export type { CustomFunction, CustomType } from './run/load/custom';
export { loadTemplate } from './run/load/load-template';
export type { Template, TemplateSource } from './run/load/template';
export type { ConvertOptions, FileOptions, LoadOptions, Progress } from './run/options';
export type { Report } from './run/report';
