// What all tries at one sample share.
import type { Field, Layout, Member, Section } from '../../language/layout/layout';
import { readBy } from '../losses/uses';
import { entryOf } from '../../engine/collections';
import type { Plan } from '../../engine/plan/plan-types';
import { holds } from '../../engine/plan/tree';
import { separatorOf } from '../../formats/delimited/quoting';
import { arrange, type Arrangement } from './arrangement';
import { FieldRules } from './field-rules';
import { formulasOf } from './formulas';
import { hintsOf, type Hint } from './hints';
import { Random } from './random';
import { RecordReader } from './reading';
import { RecordWriter, trialLayout, writtenLayout } from './writing';

/** Where fields overlap, records take turns among this many choices of them. */
const VIEWS = 6;

export class Tools {
  readonly layout: Layout;
  readonly hints: Map<Section, Hint[]>;
  readonly reader: RecordReader;
  readonly trialWriter: RecordWriter;
  private readonly rules = new Map<Field, FieldRules>();
  private readonly arrangements = new Map<Section, Arrangement[]>();
  private readonly mentioned: Set<Field | Section>;

  constructor(readonly plan: Plan) {
    this.layout = writtenLayout(plan.input);
    const trial = trialLayout(this.layout);
    const delimiter = trial.format.hasDelimiters ? separatorOf(trial) : undefined;
    this.hints = hintsOf(plan);
    this.reader = new RecordReader(
      plan,
      { ...trial, side: 'input' },
      { encoding: trial.model.encoding, delimiter },
      plan.limits,
    );
    this.trialWriter = new RecordWriter(trial, plan.limits);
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
        return arrange(this.layout, section, rank, this.reader.readWhole.has(section));
      }),
    );
  }
}
