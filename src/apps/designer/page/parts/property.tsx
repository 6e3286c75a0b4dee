// The input for one property of one part. What it looks like comes from the schema.
import type { Completion } from '@codemirror/autocomplete';
import type { VNode } from 'preact';
import { useId, useState } from 'preact/hooks';
import { encodingNames } from '../../../../base/values/encodings/names';
import { sameCode } from '../../../../engine/collections';
import { keywordOf, readValue } from '../../../../language/template/property-value';
import { vocabularyOf, type Property } from '../../../../language/template/vocabulary';
import { usesLayoutFile, type Editing } from '../../actions/editing';
import { changeFormat, changeType } from '../../actions/mapping';
import { rename } from '../../actions/rename';
import { fieldsOf, layoutOf, nodesOf, wordFor, type OutlinePart, type OutlineProblem } from '../../outline';
import { actOn, editing, type } from '../document';
import { writtenWidths } from '../panes/result';
import { state, update } from '../state';
import { classes, visible } from './controls';
import { FormulaEditor } from './formula-editor';

export type DescribedProperty = Property & { description?: string; default?: unknown; 'x-default'?: string };

export interface PropertyProps {
  part: OutlinePart;
  name: string;
  label: string;
  /** It stands in a table, where what is not set is left blank. */
  isBare?: boolean;
  hint?: string;
  write?(edit: Editing, value: string): unknown;
}

const PATTERNS: Record<string, string[]> = {
  Date: [
    'YYYYMMDD',
    'YYMMDD',
    'YYYY-MM-DD',
    'MM/DD/YYYY',
    'DD/MM/YYYY',
    'DD.MM.YYYY',
    'MMDDYYYY',
    'DDMMYYYY',
    'YYYY-MM-DD HH:mm:ss',
    'HHmm',
  ],
  Numeric: ['0', '0.00', '#,##0.00', '#,##0.00;(#,##0.00)', '0.0%'],
  Boolean: ['Y/N', 'yes/no', '1/0'],
};

export function propertyOf({ kind }: OutlinePart, name: string): DescribedProperty {
  return vocabularyOf(kind).properties.get(name)!;
}

/** The value as the template spells it; nothing if it is not set there. */
export function writtenValue(part: OutlinePart, name: string): string | undefined {
  const edit = editing();
  if (!edit) return part.properties[name];
  const element = edit.own(part);
  return (element && edit.all(element, name).join(', ')) || undefined;
}

export function problemsOf(part: OutlinePart, name: string): OutlineProblem[] {
  const edit = editing();
  const element = edit?.own(part);
  const spans = element ? edit!.spansOf(element, name) : [];
  const isHere = ({ at }: OutlineProblem): boolean => spans.some(({ from, to }) => at! >= from && at! <= to);
  return state.analysis?.problems.filter((problem) => problem.severity === 'error' && isHere(problem)) ?? [];
}

function referencesFor(part: OutlinePart, name: string): Completion[] {
  const outline = state.outline!;
  const own = layoutOf(outline, part);
  const layout = name === 'control' || name === 'assert' ? own : outline.input;
  const beside =
    part.kind === 'field' && own !== layout
      ? own.sections[part.section]!.fields.filter(({ key }) => key !== part.key)
      : [];
  return [
    ...fieldsOf(layout).flatMap(({ code, reference, type }) =>
      code ? { label: reference, detail: type, boost: 2 } : [],
    ),
    ...nodesOf(layout.children).flatMap(({ code, kind }) =>
      code ? { label: wordFor(code), detail: kind, boost: 1 } : [],
    ),
    ...beside.flatMap(({ code }) => (code ? { label: `@${wordFor(code)}`, detail: 'as written' } : [])),
    ...outline.joins.flatMap(({ fields }) =>
      fields.map(({ reference, type }) => ({ label: reference, detail: type, boost: 2 })),
    ),
    ...outline.parameters.map(({ code, type }) => ({ label: `param|${wordFor(code)}`, detail: type })),
    ...outline.lookups.map((code) => ({ label: wordFor(code), detail: 'lookup' })),
  ];
}

function suggestionsFor(part: OutlinePart, name: string, property: DescribedProperty): string[] {
  const { input, joins } = state.outline!;
  if (name === 'source')
    return [...fieldsOf(input).filter(({ code }) => code), ...joins.flatMap(({ fields }) => fields)].map(
      ({ reference }) => reference,
    );
  if (name === 'each') return nodesOf(input.children).flatMap(({ code }) => code ?? []);
  if (name === 'encoding') return encodingNames();
  if (name === 'format' && part.kind === 'field') return PATTERNS[part.type ?? ''] ?? [];
  return [
    ...(property['x-keywords'] ?? property.items?.enum ?? []),
    ...Object.keys(property['x-aliases'] ?? {}).filter((word) => /^\w+$/.test(word)),
  ];
}

/** The schema says in words what holds on either side. */
function defaultOf(property: DescribedProperty, { side }: OutlinePart): string {
  const words = String(property.default ?? property['x-default'] ?? '').replaceAll('`', '');
  return /^input: (.*); output: (.*)$/.exec(words)?.[side === 'input' ? 1 : 2] ?? words;
}

function chosenOf(name: string, property: DescribedProperty, value: string): string {
  try {
    return property.type === 'boolean'
      ? String(readValue(name, property, value, true) ?? '')
      : (keywordOf(property, value) ?? value);
  } catch {
    return value;
  }
}

/** A code changes when it is finished, since all that refers to it changes too. */
function CodeInput({ part, label }: PropertyProps): VNode {
  const [draft, setDraft] = useState<string>();
  const layout = layoutOf(state.outline!, part);
  const finish = (): void => {
    const code = draft?.trim();
    const peers: OutlinePart[] =
      part.kind === 'field' ? layout.sections[part.section]!.fields : nodesOf(layout.children);
    setDraft(undefined);
    if (code === undefined) return;
    if (part.kind !== 'layout' && peers.some((peer) => peer.key !== part.key && sameCode(peer.code, code)))
      return update({ toast: { message: `The name ${code} is taken`, isError: true } });
    actOn(part, (edit, fresh) => rename(edit, fresh, code));
  };
  return (
    <input
      aria-label={label}
      data-own-undo={draft !== undefined || undefined}
      value={draft ?? writtenValue(part, 'code') ?? part.code ?? ''}
      placeholder={part.kind === 'field' ? 'spacer' : ''}
      readOnly={part.kind !== 'layout' && usesLayoutFile(layout)}
      spellcheck={false}
      onInput={({ currentTarget }) => setDraft(currentTarget.value)}
      onBlur={finish}
      onKeyDown={({ key }) => (key === 'Enter' ? finish() : key === 'Escape' && setDraft(undefined))}
    />
  );
}

export function PropertyInput(props: PropertyProps): VNode {
  const { part, name, label, isBare } = props;
  const list = useId();
  /** Several sources are spelled anew when they are read back, which would disturb the typing. */
  const [typed, setTyped] = useState<string>();
  if (name === 'code') return <CodeInput {...props} />;
  const property = propertyOf(part, name);
  const value = writtenValue(part, name) ?? '';
  const inherited = value === '' && usesLayoutFile(layoutOf(state.outline!, part)) ? part.properties[name] : undefined;
  const usual = isBare ? '' : defaultOf(property, part);
  const hint = visible(inherited ?? props.hint ?? usual);
  const problems = problemsOf(part, name);
  const write =
    props.write ??
    ((edit: Editing, text: string): void => {
      if (part.kind === 'layout' && name === 'format') changeFormat(edit, part, text, writtenWidths());
      else if (name === 'type') changeType(edit, part, text);
      else edit.set(edit.element(part), name, text);
    });
  const onInput = (text: string): void => type((edit) => write(edit, text));
  if (property['x-text'] === 'formula')
    return <FormulaEditor {...{ label, value, hint, problems, onInput }} references={referencesFor(part, name)} />;
  const common = { 'aria-label': label, 'aria-invalid': problems.length > 0 };
  const words =
    property.type === 'boolean' ? ['true', 'false'] : name === 'type' ? property['x-keywords'] : property.enum;
  if (words) {
    const chosen = chosenOf(name, property, value);
    return (
      <select
        {...common}
        class={classes(!value && 'unset')}
        value={chosen}
        onChange={({ currentTarget: { value: word } }) => actOn(part, (edit) => void write(edit, word))}
      >
        <option value="">{hint}</option>
        {[...new Set([...words, chosen])].filter(Boolean).map((word) => (
          <option value={word}>{word}</option>
        ))}
      </select>
    );
  }
  const suggestions = isBare && name !== 'format' ? [] : suggestionsFor(part, name, property);
  const isSame = (text: string | undefined): boolean =>
    name === 'source' && text?.replace(/[\s,]/g, '') === value.replace(/[\s,]/g, '');
  return (
    <>
      <input
        {...common}
        value={isSame(typed) ? typed : value}
        placeholder={hint}
        inputMode={property.type === 'integer' ? 'numeric' : undefined}
        {...(suggestions.length > 0 && ({ list } as object))}
        spellcheck={false}
        autocomplete="off"
        onInput={({ currentTarget }) => (setTyped(currentTarget.value), onInput(currentTarget.value))}
      />
      {suggestions.length > 0 && (
        <datalist id={list}>
          {suggestions.map((word) => (
            <option value={word} />
          ))}
        </datalist>
      )}
    </>
  );
}
