// Further inputs. Each is read first, by a plan of its own that leaves the values which the main plan asks for in an
// index. The main plan then looks each of its records up there.
import { Fault } from '../../base/diagnostics/fault';
import type { ValueType } from '../../base/values/value';
import type { Syntax } from '../../language/formula/expression';
import type { Field, Layout, Section } from '../../language/layout/layout';
import { append, entryOf } from '../collections';
import { reachOf } from './dependencies';
import { aliases, joinedTo, MATCHED, type JoinedNames } from './joined-names';
import { deepest, findNode, itemsNamed, labelOf } from './names';
import { ownScope } from './own-scope';
import type { Cell, Formula, InputPlan, Join, Origin } from './plan-types';
import { attempt, cellValue, check, constant, originOf, parseList, report, type SidePlanner } from './planner';
import { pointAt, seenFrom } from './references';
import { holds, homeOf, repeatDepth, repeats, STAND_IN, unitOf } from './tree';

type Input = SidePlanner<InputPlan>;

/** The one repeating section that the formulas of `key` or `on` have a value for. */
function sectionNamed(
  { planner, side }: Input,
  origin: Origin,
  list: (Syntax | undefined)[],
  what: string,
): Section | undefined {
  const items = deepest(list.flatMap((syntax) => itemsNamed(side.layout, syntax, [])));
  const [item, other] = items.some(repeats) ? items.filter(repeats) : items;
  if (item?.kind === 'section' && !other) return item;
  const mistakes = planner.diagnostics.length;
  const scope = ownScope(
    { planner, side, valueOf: (field) => constant(null, field.type) },
    pointAt(origin, side.layout.root),
  );
  if (!item) for (const syntax of list) check(planner, origin, syntax, scope);
  const named = item ? `, but names ${items.map(labelOf).join(' and ')}` : '';
  const hint = 'name fields of one section, and of the headers around it, that do not repeat within a record';
  if (planner.diagnostics.length === mistakes)
    report(planner, origin, new Fault('invalid-join', `${what} must name the fields of one section${named}`, { hint }));
  return undefined;
}

class JoinPlanner implements JoinedNames {
  readonly code: string;
  readonly layout: Layout;
  readonly standIn: Section;
  readonly join: Join;
  private readonly known = [new Map<unknown, Field>(), new Map<unknown, Field>()];
  private readonly values = new Map<Field, Map<Cell['trim'], Cell[]>>();
  private state: 'new' | 'planning' | 'planned' = 'new';

  constructor(
    private readonly main: Input,
    private readonly further: Input,
    readonly keyed: Section,
    private readonly host: Section,
    private readonly lists: Record<'key' | 'on', (Syntax | undefined)[]>,
  ) {
    const { root } = main.side.layout;
    const layout = (this.layout = further.side.layout);
    this.code = layout.model.code ?? '';
    const code = findNode(main.side.layout, keyed.code) ? this.code : keyed.code;
    const empty = { members: [], fields: [], blocks: [] };
    const model = { kind: 'section' as const, code, members: [], place: keyed.model.place };
    this.standIn = {
      ...keyed,
      ...empty,
      code,
      model,
      parent: root,
      index: STAND_IN,
      min: 0,
      max: Infinity,
      detail: true,
    };
    const origin = originOf(this.code, layout.model, 'key');
    const scope = ownScope(further, pointAt(origin, keyed));
    const key = lists.key.map((syntax) => check(main.planner, origin, syntax, scope));
    this.join = {
      code: this.code,
      side: further.side,
      keyed,
      host,
      standIn: this.standIn,
      key,
      on: [],
      isOptional: layout.model.unmatched === 'blank',
      isMatched: this.cells(),
      values: [],
      constants: [],
    };
  }

  /** Plans the look-up. It is a step of the main record, after those that it needs and before those that need it. */
  planLookup(): void {
    const { main, join, host, layout } = this;
    const origin = originOf(this.code, layout.model, 'on');
    if (this.state === 'planning')
      throw new Fault('circular-formula', `the on of ${this.code} depends on a field of ${this.code}`);
    if (this.state === 'planned') return;
    this.state = 'planning';
    join.on = this.lists.on.map((syntax) => check(main.planner, origin, syntax, ownScope(main, pointAt(origin, host))));
    this.state = 'planned';
    append(main.side.steps, host, { kind: 'join', join });
    attempt(main.planner, origin, () => checkKeys(join));
  }

  aliasOf(field: Field | typeof MATCHED, isListed: boolean): Field {
    const known = this.known[Number(isListed)]!;
    const isConstant = field !== MATCHED && repeatDepth(field.section) === 0 && field.section !== this.keyed;
    if (field !== MATCHED && !known.has(field)) this.checkReach(field, isConstant);
    return entryOf(known, field, () => {
      const section = isConstant ? { ...this.standIn, max: 1, detail: false } : isListed ? this.standIn : this.host;
      const like = field === MATCHED ? { ...this.keyed.fields[0]!, label: `MATCHED(${this.standIn.code})` } : field;
      const type: ValueType | undefined = field === MATCHED ? 'Boolean' : field.type;
      const alias: Field = { ...like, section, type, block: undefined, derived: undefined };
      const value = (trim: Cell['trim']): Formula => {
        if (isConstant) return cellValue(this.cellsOf(field, trim, true)[0]!, type);
        if (!isListed) this.planLookup();
        return cellValue(
          (field === MATCHED ? this.join.isMatched : this.cellsOf(field, trim, false))[Number(isListed)]!,
          type,
        );
      };
      aliases.set(alias, { input: this, value });
      return alias;
    });
  }

  private checkReach(field: Field, isConstant: boolean): void {
    const { keyed } = this;
    if (homeOf(field).kind === 'section' && (isConstant || holds(unitOf(field.section), keyed))) return;
    const hint = `derive a field of ${keyed.code} from it, with [n] or an aggregate, and use that`;
    throw new Fault('invalid-join', `one ${keyed.code} may have several values of ${field.label}`, { hint });
  }

  /** The value for the main record's partner, and for the record that is being listed. */
  private cells(field?: Field): [Cell, Cell] {
    const cellAt = (node: Section): Cell => ({ kind: 'joined', side: this.main.side, node, field, carried: true });
    return [cellAt(this.host), cellAt(this.standIn)];
  }

  private cellsOf(field: Field, trim: Cell['trim'], isConstant: boolean): Cell[] {
    const { further, join, layout } = this;
    return entryOf(
      entryOf(this.values, field, () => new Map()),
      trim,
      () => {
        const origin = originOf(field.label, field.model);
        const atEnd = { ...pointAt(origin, layout.root), event: { item: layout.root, moment: 'exit' } } as const;
        const point = isConstant ? atEnd : pointAt(origin, this.keyed);
        const formula = seenFrom(further.side, field.section, further.valueOf(field, trim), point);
        if (isConstant) {
          join.constants.push({ formula, cell: { kind: 'joined', field, carried: true } });
          return [join.constants.at(-1)!.cell];
        }
        join.values.push({ formula, cells: this.cells(field) });
        return join.values.at(-1)!.cells;
      },
    );
  }
}

function checkKeys({ key, on }: Join): void {
  if (key.length !== on.length)
    throw new Fault('invalid-join', `key has ${key.length} values, but on has ${on.length}`, {
      hint: 'list as many in each',
    });
  key.forEach(({ type }, index) => {
    const other = on[index]!.type;
    if (!type || !other || type === other) return;
    throw new Fault('type-mismatch', `key is ${type}, but on is ${other}, so they would never be equal`, {
      hint: 'give the two fields one type, or convert one with NUMBER, DATE or TEXT',
    });
  });
  if (reachOf(on).some((leaf) => leaf.kind === 'aggregate' && leaf.ahead))
    throw new Fault('looks-ahead', 'on cannot depend on later records', {
      hint: 'use fields of the record and its headers',
    });
}

/** Makes the names of a further input known to the main one. What it returns finishes the join, once that is planned. */
export function declareJoin(main: Input, further: Input): (() => void) | undefined {
  const { planner, side } = main;
  const { model } = further.side.layout;
  if (model.key === undefined || model.on === undefined) return undefined;
  const [keyOrigin, onOrigin] = ['key', 'on'].map((property) => originOf(model.code ?? 'input', model, property));
  const lists = { key: parseList(planner, keyOrigin!, model.key), on: parseList(planner, onOrigin!, model.on) };
  if ([...lists.key, ...lists.on].includes(undefined)) return undefined;
  const keyed = sectionNamed(further, keyOrigin!, lists.key, 'key');
  const host = sectionNamed(main, onOrigin!, lists.on, 'on');
  if (!keyed || !host) return undefined;
  const joined = new JoinPlanner(main, further, keyed, host, lists);
  joinedTo(side.layout).push(joined);
  side.joins.push(joined.join);
  further.side.indexed = joined.join;
  return () => joined.planLookup();
}
