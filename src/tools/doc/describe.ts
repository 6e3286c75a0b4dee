// Puts a plan into words.
import { defaultOf } from '../../engine/parameters';
import { assertionsOf } from '../../language/template/rules';
import type { Field, Layout, Node, Section } from '../../language/layout/layout';
import { showPath } from '../../language/layout/paths';
import { fieldsReadBy } from '../../engine/trace/sources';
import { append } from '../../engine/collections';
import type { OutputPlan, Plan } from '../../engine/plan/plan-types';
import { isOmitted, repeats, unitOf, type Item } from '../../engine/plan/tree';
import type { LookupModel, ParameterModel } from '../../language/template/model';
import {
  characters,
  code,
  formula,
  listOf,
  present,
  prose,
  table,
  type Branch,
  type DocumentPart,
  type DocumentPhrase,
} from './document';
import { fileFacts } from './file-facts';
import { recordParts, type Chapter } from './record';

function labelOf(item: Item): string {
  return item.kind === 'block' ? item.label : item.code;
}

function timesOf(node: Node): string {
  const { min, max } = node;
  if (min === max) return min === 1 ? 'once' : `${min} times`;
  if (max === Infinity)
    return min === 0 ? 'any number of times' : min === 1 ? 'at least once' : `at least ${min} times`;
  return max === 1 ? 'at most once' : `${min} to ${max} times`;
}

function occurrenceOf(node: Node, { output }: Chapter): DocumentPhrase {
  const { when, verify } = node.model;
  const drivers = output?.nodes.get(node)?.drivers ?? [];
  const { by, limit, distinct } = node.model as Partial<Record<'by' | 'limit' | 'distinct', string>>;
  const unit = unitOf(node.parent!);
  const within = repeats(unit) ? [' in each ', code(labelOf(unit))] : [];
  const each =
    drivers.length > 0 ? ['once for each ', ...listOf(drivers.map((item) => code(labelOf(item))))] : undefined;
  return [
    ...((by ?? limit) === undefined ? (each ?? [timesOf(node), ...within]) : ['anew']),
    ...(by === undefined ? [] : [' whenever ', formula(by), limit === undefined ? ' changes' : ' changes, and']),
    ...(limit === undefined ? [] : [' before a record that would break ', formula(limit)]),
    ...(distinct === undefined ? [] : [', only for the first with each ', formula(distinct)]),
    ...(node.parent!.model.choice ? [', as one of the alternatives'] : []),
    ...[when, verify].flatMap((condition) => (condition === undefined ? [] : [', only if ', formula(condition)])),
  ];
}

function branchesOf(nodes: Node[], chapter: Chapter): Branch[] {
  return nodes
    .filter((node) => !isOmitted(node))
    .map((node) => {
      const { name, remarks } = node.model;
      const title =
        node.kind === 'section'
          ? [{ text: node.code, anchor: `${chapter.anchor}-${node.index + 1}` }]
          : ['Group ', code(node.code)];
      const at = node.path?.some(Boolean) ? [' at ', code(showPath(node.path))] : [];
      const phrase = [...title, name ? ` (${name})` : '', ...at, ': ', ...occurrenceOf(node, chapter)];
      if (node.kind === 'section') return { phrase, children: [] };
      return { phrase: [...phrase, remarks ? `. ${remarks}` : ''], children: branchesOf(node.children, chapter) };
    });
}

function controlParts(sections: Section[], { anchor, output }: Chapter): DocumentPart[] {
  const fields = sections.flatMap((section) => section.fields);
  const rows = fields.flatMap(({ label, model, section }) => {
    const unit = unitOf(section);
    const scope = repeats(unit) ? ['Each ', code(labelOf(unit))] : ['The file'];
    return present<DocumentPhrase[][]>([
      model.control && [[[code(label)]], [['Equals ', formula(model.control)]], [scope]],
      ...assertionsOf(model).map(({ assert, message, severity }): DocumentPhrase[][] => {
        const isWarning = severity === 'warning' || (severity === 'error-in-writing' && !output);
        const otherwise = message === undefined ? [] : [[`Otherwise: ${message}`]];
        return [
          [[code(label)]],
          [[isWarning ? 'Should satisfy ' : 'Satisfies ', formula(assert!)], ...otherwise],
          [scope],
        ];
      }),
    ]);
  });
  if (rows.length === 0) return [];
  return [
    { kind: 'heading', level: 3, text: 'Control rules', anchor: `${anchor}-controls` },
    ...prose(output ? 'Every file that is written keeps these rules.' : 'A file must keep these rules to be accepted.'),
    table(['Field', 'Rule', 'Holds for'], rows),
  ];
}

function chapterParts(heading: string, chapter: Chapter): DocumentPart[] {
  const { layout, anchor, plan } = chapter;
  const { name, remarks } = layout.model;
  const sections = layout.sections.filter((section) => !isOmitted(section));
  const isOwn = plan.outputs.length > 0;
  return [
    { kind: 'heading', level: 2, text: name && isOwn ? `${heading}: ${name}` : heading, anchor },
    ...(remarks === plan.model.remarks ? [] : prose(remarks)),
    fileFacts(layout),
    ...(layout.format.hasPositions
      ? prose('Unless a field says otherwise, text stands on the left and numbers on the right, padded with spaces.')
      : []),
    { kind: 'heading', level: 3, text: 'Order of records', anchor: `${anchor}-order` },
    { kind: 'outline', branches: branchesOf(layout.root.children, chapter) },
    ...sections.flatMap((section) => recordParts(section, occurrenceOf(section, chapter), chapter)),
    ...controlParts(sections, chapter),
  ];
}

function parameterParts(parameters: ParameterModel[]): DocumentPart[] {
  if (parameters.length === 0) return [];
  const rows = parameters.map((parameter): DocumentPhrase[][] => [
    present<DocumentPhrase>([[code(`param|${parameter.code}`)], parameter.name && [parameter.name]]),
    [
      [
        parameter.counter ? `Counter, ${parameter.counter}` : (parameter.type ?? 'Char'),
        ...(parameter.format ? [' ', code(parameter.format)] : []),
      ],
    ],
    [[defaultOf(parameter) === undefined ? 'Must be given' : characters(defaultOf(parameter)!)]],
    parameter.remarks ? [[parameter.remarks]] : [],
  ]);
  return [
    { kind: 'heading', level: 2, text: 'Parameters', anchor: 'parameters' },
    table(['Parameter', 'Type', 'Default', 'Remarks'], rows),
  ];
}

/** The rows of a lookup file are data, often of customers or staff, and do not belong in what is sent to a partner. */
function lookupParts({ code: name, file, entries, remarks }: LookupModel, index: number): DocumentPart[] {
  const rows = (): DocumentPhrase[][][] =>
    entries.map(({ key, value }) => [[[characters(key)]], [[characters(value)]]]);
  return [
    ...(index === 0 ? [{ kind: 'heading', level: 2, text: 'Lookups', anchor: 'lookups' } as const] : []),
    { kind: 'heading', level: 3, text: name, anchor: `lookup-${index + 1}` },
    ...prose(remarks),
    file === undefined
      ? table(['Key', 'Value'], rows())
      : { kind: 'paragraph', phrase: ['Kept in the file ', code(file), `. Entries: ${entries.length}.`] },
  ];
}

function targetsIn(plan: Plan): Map<Field, string[]> {
  const targets = new Map<Field, string[]>();
  for (const { values, layout, index } of plan.outputs) {
    const prefix = plan.outputs.length > 1 ? `${layout.model.code ?? index + 1}: ` : '';
    for (const [field, { formula: value }] of values) {
      if (field.derived !== undefined || field.model.control !== undefined) continue;
      for (const input of fieldsReadBy(plan, [value], true))
        if (!plan.outputs.some((output) => output.layout.sections.includes(input.section)))
          append(targets, input, prefix + field.label);
    }
  }
  return targets;
}

function headingOf({ layout, index }: OutputPlan, all: OutputPlan[]): string {
  return all.length > 1 ? `Output ${layout.model.code ?? index + 1}` : 'Output';
}

function summaryRow(role: string, anchor: string, { sections, model, format, side }: Layout): DocumentPhrase[][] {
  const shown = sections.filter((section) => !isOmitted(section));
  const links = shown.map((section) => ({ text: section.code, anchor: `${anchor}-${section.index + 1}` }));
  const controls = shown.flatMap(({ fields }) => fields).filter((field) => field.model.control !== undefined);
  return [
    [[{ text: role, anchor }]],
    [[model.name ? `${model.name} (${format.title})` : format.title]],
    [listOf(links)],
    controls.length > 0 ? [[`${controls.length} ${side === 'input' ? 'verified' : 'computed'}`]] : [],
  ];
}

/** What a reader wants first: which files these are, and what must be given. */
function summaryParts({ input, reading, outputs, model }: Plan): DocumentPart[] {
  const needed = model.parameters
    .filter((each) => (each.default ?? each.counter) === undefined)
    .map((each) => code(each.code));
  const rows = [
    summaryRow(outputs.length > 0 ? 'Input' : 'File', 'input', input),
    ...reading.joins.map(({ code: name, side }, index) =>
      summaryRow(`Input ${name}`, `input${index + 2}`, side.layout),
    ),
    ...outputs.map((output) => summaryRow(headingOf(output, outputs), `output${output.index + 1}`, output.layout)),
  ];
  return [
    { kind: 'heading', level: 2, text: 'Summary', anchor: 'summary' },
    ...prose(model.remarks),
    table(['Part', 'Kind', 'Records', 'Controls'], rows),
    ...present<DocumentPart>([
      needed.length > 0 && { kind: 'paragraph', phrase: ['Each run must be given ', ...listOf(needed), '.'] },
    ]),
  ];
}

export function describePlan(plan: Plan): DocumentPart[] {
  const { model, outputs } = plan;
  const targets = targetsIn(plan);
  const chapter = (layout: Layout, anchor: string, output?: OutputPlan): Chapter => ({
    plan,
    layout,
    output,
    anchor,
    targets,
  });
  return [
    ...summaryParts(plan),
    ...chapterParts(outputs.length > 0 ? 'Input' : 'File', chapter(plan.input, 'input')),
    ...plan.reading.joins.flatMap(({ code: name, side }, index) =>
      chapterParts(`Input ${name}`, {
        ...chapter(side.layout, `input${index + 2}`),
        plan: { ...plan, input: side.layout, reading: side },
      }),
    ),
    ...outputs.flatMap((output) =>
      chapterParts(headingOf(output, outputs), chapter(output.layout, `output${output.index + 1}`, output)),
    ),
    ...parameterParts(model.parameters),
    ...model.lookups.flatMap(lookupParts),
  ];
}
