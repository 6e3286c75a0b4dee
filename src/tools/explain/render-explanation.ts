import { shown } from '../compare/describe';
import { renderDiagnostic, renderPlace } from '../../base/diagnostics/render';
import { describeSpan } from '../../engine/trace/field-value';
import type { ExplainedField, Explanation, TraceStep } from './explanation';

function valueOf({ value, type }: TraceStep): string {
  return value === null ? 'empty' : type === 'Char' ? shown(value) : value;
}

function remarksOf({ source, note, definedAt, value }: TraceStep, input: string): string {
  const written = source && source.text.trim() !== (value ?? '').trim() ? `: ${shown(source.text)}` : '';
  const within = source?.span ? describeSpan(source.span) : source?.path;
  const place = source && `${input}, line ${source.line}${within ? `, ${within}` : ''}${written}`;
  const remarks = [place, [note, definedAt && renderPlace(definedAt)].filter(Boolean).join(', ')].filter(Boolean);
  return remarks.length > 0 ? `  (${remarks.join('; ')})` : '';
}

function stepLines(step: TraceStep, input: string): string[] {
  const head = `${step.role ? `${step.role}: ` : ''}${step.formula || 'its value'} -> ${valueOf(step)}${remarksOf(step, input)}`;
  const branches = step.steps.flatMap((inner, index) => {
    const [first, rest] = index === step.steps.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
    return stepLines(inner, input).map((line, at) => (at === 0 ? first : rest) + line);
  });
  return [head, ...branches];
}

function fieldLines(
  { line, record }: Explanation,
  explained: ExplainedField,
  input: string,
  isAlone: boolean,
): string[] {
  const { field, span, text, style, definedAt, derivation } = explained;
  const excerpt = isAlone ? { text: record, span } : undefined;
  const evidence = renderDiagnostic({ severity: 'note', message: '', place: { file: '', line }, excerpt, definedAt });
  const properties = Object.entries(style).map(([name, value]) => `${name}=${shown(String(value))}`);
  return [
    `line ${line}, ${field}${span ? `, ${describeSpan(span)}` : ''}: ${shown(text)}`,
    ...evidence.split('\n').slice(1),
    ...(properties.length > 0 ? [`  written with ${properties.join(' ')}`] : []),
    ...(derivation ? stepLines(derivation, input).map((each) => `  ${each}`) : []),
  ];
}

/** `input` is the input's name. */
export function renderExplanation(explanation: Explanation, input: string): string[] {
  const { fields, section, inputLine, inputFile = input } = explanation;
  const origin = inputLine === undefined ? [] : [`This ${section} is written for ${inputFile}, line ${inputLine}.`];
  return [...fields.flatMap((field) => fieldLines(explanation, field, input, fields.length === 1)), ...origin];
}
