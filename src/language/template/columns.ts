// An input with headings and no sections has the columns that the outputs ask for.
import { unlessFault } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import type { Syntax } from '../formula/expression';
import { parseFormulas, parseSortKeys } from '../formula/parse';
import type { FieldModel, NodeModel, TemplateModel } from './model';
import { allMembers, allNodes } from './tree';
import { keyOf } from './vocabulary';

const ROW = 'row';

type Asking = Pick<FieldModel, 'place' | 'source'> &
  Partial<Record<'formula' | 'when' | 'by' | 'distinct' | 'limit' | 'split' | 'sort', string>>;

function namesIn(syntax: Syntax): string[] {
  if (syntax.kind === 'call') return syntax.arguments.flatMap(namesIn);
  if (syntax.kind !== 'reference') return [];
  const isColumn = keyOf(syntax.section ?? ROW) === ROW;
  return [...(isColumn ? [syntax.name] : []), ...syntax.indexes.flatMap(namesIn)];
}

/** A formula that cannot be parsed is reported when it is planned. */
function wantedBy({ formula, when, by, distinct, limit, split, sort, source = [] }: Asking, limits: Limits): string[] {
  const parsed = [formula, when, by, distinct, limit, split].flatMap(
    (text) => (text && unlessFault(() => parseFormulas(text, limits))) || [],
  );
  const keys = (sort && unlessFault(() => parseSortKeys(sort, limits))) || [];
  const sources = source.map((each) =>
    each
      .replace(/^\[?row\]?\|/i, '')
      .replace(/^\[(.*)\]$/, '$1')
      .trim(),
  );
  return [
    ...[...parsed, ...keys.map(({ syntax }) => syntax)].flatMap(namesIn),
    ...sources.filter((each) => !each.includes('|')),
  ];
}

function isFilledByCode({ code, formula, source, value, identifier, control, derived }: FieldModel): boolean {
  return code !== undefined && !source?.length && (formula ?? value ?? identifier ?? control ?? derived) === undefined;
}

/** The model with a detail section, `row`, in an input that has headings and lists nothing. */
export function withImpliedColumns(model: TemplateModel, limits: Limits): TemplateModel {
  const { input, outputs, parameters, lookups } = model;
  if (!input.headings || input.children.length > 0 || outputs.length === 0) return model;
  const nodes = outputs.flatMap(({ children }) => allNodes(children)).filter(({ omitted }) => !omitted);
  const members = nodes.flatMap((node) => (node.kind === 'section' ? allMembers(node.members) : []));
  const others = [ROW, ...[...parameters, ...lookups].map(({ code = '' }) => keyOf(code))];
  const columns = new Map<string, FieldModel>();
  for (const member of members) {
    if (member.kind !== 'field' || !isFilledByCode(member)) continue;
    const { code, place, type } = member;
    const isOptional = member.default !== undefined;
    columns.set(keyOf(code!), {
      kind: 'field',
      code,
      place,
      ...(type === 'Numeric' && { type }),
      ...(isOptional && { default: '' }),
    });
  }
  for (const part of [...outputs, ...nodes, ...members]) {
    for (const code of wantedBy(part, limits).filter(
      (name) => !others.includes(keyOf(name)) && !columns.has(keyOf(name)),
    ))
      columns.set(keyOf(code), { kind: 'field', code, place: part.place });
  }
  const row: NodeModel = {
    kind: 'section',
    code: ROW,
    place: input.place,
    isdetail: true,
    members: [...columns.values()],
  };
  return { ...model, input: { ...input, children: [row] } };
}
