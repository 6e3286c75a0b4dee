// The public API. Every export is a promise to keep.
export { defineLayout } from './node/code/define-layout';
export { field } from './node/code/define/field';
export { block, group, section } from './node/code/define/parts';
export type { Block, Field, Group, Section, Spacer, TransformableField } from './node/code/define/parts';
export type { Infer, Layout } from './node/code/layout';
export { loadLayout } from './node/code/load-layout';
export type { GenerateOptions, LayoutInput, ParseOptions } from './node/code/options';
export { LayoutRegistry } from './node/code/registry';
export type { Diagnostic, Place } from './base/diagnostics/diagnostic';
export { DataError, SystemError, TemplateError } from './base/diagnostics/errors';
export type { Limits } from './base/diagnostics/limits';
export { convert, convertFile, type ConvertedOutput, type ConvertResult } from './node/convert';
export { convertStream, type ConvertStream } from './node/convert-stream';
export type { CustomFunction, CustomType } from './node/load/custom';
export { loadTemplate } from './node/load/open-template';
export type { Template, TemplateSource } from './node/load/template';
export type { ConvertOptions, FileOptions, LoadOptions, Progress } from './node/options';
export type { Report } from './node/report';
