// The engine's messages speak of XML properties and command flags. A caller of the library has options instead.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';

const IN_CODE: [RegExp, string][] = [
  [/ on the input\b/g, ' on the layout'],
  [/\bmin="0"/g, 'optional: true'],
  [/\bisdetail="true"/g, 'many: true'],
  [/ or invalid="keep"|invalid="keep" or /g, ''],
  [/when predicate_\d+\(LINE\(\)\)/g, 'by its condition'],

  [/\bscale="0" implies one/, 'the field is an integer'],
  [/^template\.input(\.children\[[^\]]*\])*\.children\[([^\]]*)\]/, '$2'],
  [/(\.members\[[^\]]*\])*\.members\[([^\]]*)\]/, '|$2'],
  [/^template\.input\b/, 'the layout'],
  [/^(the layout|[^\s.]+)\.(\w+ must )/, '$1: $2'],
  [/\b(is used twice in |^)the input\b/, '$1the layout'],
  [
    /\b(size|start|end|scale|pivot|min|max|skip|digits|headings|required|greedy|choice)="(-?\d+|true|false)"/g,
    '$1: $2',
  ],
  [/\b([a-z]+)="([^"']*)"/g, "$1: '$2'"],
];

const IN_LIBRARY: [RegExp, string][] = [
  [/(pass|add) --rejects FILE/, 'set the option rejects'],
  [/--limit (\w+)=N/, 'limits: { $1 }'],
];

function reword(text: string, rules: [RegExp, string][]): string {
  return rules.reduce((worded, [pattern, replacement]) => worded.replace(pattern, replacement), text);
}

export function worded(diagnostic: Diagnostic, isCode: boolean): Diagnostic {
  const { message, value } = diagnostic;
  const rules = isCode ? [...IN_CODE, ...IN_LIBRARY] : IN_LIBRARY;
  const isFraction = isCode && message.includes('scale="0" implies one');
  const hint = isFraction ? 'use field.decimal or field.money if it may have decimals' : diagnostic.hint;
  return {
    ...diagnostic,
    // What a message quotes from the data stays as it is.
    message: value?.includes('="') ? message : reword(message, rules),
    hint: hint && reword(hint, rules),
  };
}

/** The error with each diagnostic changed. Errors that are not about a layout or its data pass as they are. */
export function restated(error: unknown, change: (diagnostic: Diagnostic) => Diagnostic): unknown {
  const options = error instanceof Error && error.cause !== undefined ? { cause: error.cause } : undefined;
  if (error instanceof DataError) return new DataError(error.diagnostics.map(change), options);
  return error instanceof TemplateError ? new TemplateError(error.diagnostics.map(change), options) : error;
}
