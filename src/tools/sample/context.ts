// What all tries at one sample share.
import type { Field, Layout, Member, Section } from '../../language/layout/layout';
import { readBy } from '../../engine/trace/sources';
import { entryOf } from '../../engine/collections';
import type { Plan } from '../../engine/plan/plan-types';
import { holds } from '../../engine/plan/tree';
import { separatorOf } from '../../formats/delimited/quoting';
import {
  loneLayout,
  RecordWriter,
  writtenLayout,
  type Arrangement,
  type IncrementalExecutor,
} from '../../engine/incremental';
import { arrange } from './arrangement';
import { FieldRules } from './field-rules';
import { formulasOf } from './formulas';
import { hintsOf, type Hint } from './hints';
import { Random } from './random';
import { executorFor, type Environment } from './verify';

/** Where fields overlap, records take turns among this many choices of them. */
const VIEWS = 6;

export class SampleContext {
  readonly layout: Layout;
  readonly hints: Map<Section, Hint[]>;
  readonly executor: IncrementalExecutor;
  /** Sections whose whole text some formula reads. */
  readonly readWhole: Set<Field | Section>;
  readonly loneWriter: RecordWriter;
  private readonly rules = new Map<Field, FieldRules>();
  private readonly arrangements = new Map<Section, Arrangement[]>();
  private readonly mentioned: Set<Field | Section>;

  constructor(
    readonly plan: Plan,
    environment: Environment,
  ) {
    this.layout = writtenLayout(plan.input);
    const lone = loneLayout(this.layout);
    const delimiter = lone.format.hasDelimiters ? separatorOf(lone) : undefined;
    this.hints = hintsOf(plan);
    const dialect = { encoding: lone.model.encoding, delimiter };
    this.executor = executorFor({ ...plan, input: { ...lone, side: 'input' } }, dialect, environment);
    this.readWhole = readBy(plan, formulasOf(plan.reading), false);
    this.loneWriter = new RecordWriter(lone, plan.limits);
    this.mentioned = readBy(plan, [plan.reading, ...plan.outputs].flatMap(formulasOf), false);
  }

  rulesOf(field: Field): FieldRules {
    return entryOf(this.rules, field, () => new FieldRules(field, this.layout, this.plan.limits));
  }

  arrangementsOf(section: Section): Arrangement[] {
    return entryOf(this.arrangements, section, () =>
      Array.from({ length: section.fields.some(({ overlaps }) => overlaps) ? VIEWS : 1 }, (_, view) => {
        const random = new Random(`view ${view}`);
        const rank = (member: Member): number => {
          const fields = section.fields.filter(
            (field) => field === member || (member.kind === 'block' && holds(member, field.block ?? section)),
          );
          if (fields.some(({ model }) => (model.identifier ?? model.value ?? model.control) !== undefined)) return 8;
          const read = fields.filter((field) => this.mentioned.has(field));
          // Text can be read from any bytes, but a number or a date only from its own.
          return random.next() + (read.length > 0 ? 2 : 0) + (read.some(({ type }) => type !== 'Char') ? 2 : 0);
        };
        return arrange(this.layout, section, rank, this.readWhole.has(section));
      }),
    );
  }
}
