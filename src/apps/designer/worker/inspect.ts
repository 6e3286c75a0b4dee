// A file as a tree of decoded records, with its totals and all its faults.
import { startersOf } from '../../../engine/grammar';
import type { Plan } from '../../../engine/plan/plan';
import { repeats } from '../../../engine/plan/tree';
import { describeSpan, type FieldValue } from '../../../engine/trace/field-value';
import type { Group, Section } from '../../../language/layout/layout';
import { sourceOf, type Sample } from '../../../tools/init/sample';
import type { InspectedField, InspectedRecord, Inspection, RecordContent } from '../inspection';
import { inWords } from '../words';
import { meaningOf } from './code-meanings';
import { examine, type Examined } from './examine';
import { totalsBySide } from './side-totals';

function groupsAround({ parent }: Section): Group[] {
  const groups: Group[] = [];
  for (let group = parent; group.parent; group = group.parent) if (repeats(group)) groups.unshift(group);
  return groups;
}

/** The record that opens a group stands for it, and the group's other records lie below that one. */
function treeOf({ input }: Plan, { records }: Examined): InspectedRecord[] {
  const levels = input.sections.map((section) => {
    const groups = groupsAround(section);
    const opens = groups.length > 0 && !repeats(section) && startersOf(groups.at(-1)!).includes(section);
    return groups.length - Number(opens);
  });
  let level = 0;
  return records.map(({ line, section }) => ({ line, section, level: (level = levels[section ?? -1] ?? level) }));
}

function titleOf({ code, model }: Section): string {
  return model.name ?? inWords(code);
}

export class InspectedFile {
  private constructor(
    private readonly plan: Plan,
    private readonly examined: Examined,
    private readonly name: string,
    private readonly layout: string | undefined,
  ) {}

  /** `layout` is the name of the shipped layout that the plan reads, if it is one. */
  static async open(
    plan: Plan,
    { name, bytes }: Sample,
    layout: string | undefined,
    now: string,
  ): Promise<InspectedFile> {
    return new InspectedFile(
      plan,
      await examine(plan, { source: sourceOf(name, bytes), now, amounts: true }),
      name,
      layout,
    );
  }

  get inspection(): Inspection {
    const { plan, examined, name, layout } = this;
    const { model, sections } = plan.input;
    const byNumber = new Map(examined.records.map(({ number }, index) => [number, index]));
    const byLine = new Map(examined.records.map(({ line }, index) => [line, index]));
    return {
      name,
      layout:
        layout === undefined ? undefined : { name: layout, title: model.name ?? layout, unverified: model.unverified },
      sections: sections.map((section) => ({
        title: titleOf(section),
        count: examined.records.filter((record) => record.section === section.index).length,
      })),
      records: treeOf(plan, examined),
      faults: examined.diagnostics.map((fault) => ({
        ...fault,
        row: byNumber.get(fault.record ?? -1) ?? byLine.get(fault.place?.line ?? -1),
      })),
      totals: this.totals(),
    };
  }

  contentOf(index: number): RecordContent | undefined {
    const { examined } = this;
    if (index >= examined.records.length) return undefined;
    const fields = (examined.fieldsOf(index) ?? []).filter(({ field }) => field.code !== undefined);
    return { text: examined.records[index]!.text, fields: fields.map((each) => this.describe(each)) };
  }

  private describe({ field, name, value, span }: FieldValue): InspectedField {
    const { model, label } = field;
    const text = value.trim();
    return {
      label,
      name: model.name ?? inWords(name),
      value,
      positions: this.plan.input.format.hasPositions && span ? describeSpan(span).replace(/^\D+/, '') : undefined,
      meaning: meaningOf(this.layout, field.code!, text) ?? model.remarks,
      isTelling: text !== '' && (model.identifier ?? model.value) === undefined && text !== model.default,
    };
  }

  private totals(): Inspection['totals'] {
    const { records, diagnostics, outcome } = this.examined;
    const { sections } = this.plan.input;
    const isOnce = (section: Section): boolean => !repeats(section) && groupsAround(section).length === 0;
    const stated = records.flatMap(({ section }, index) =>
      section !== undefined && isOnce(sections[section]!) ? (this.examined.fieldsOf(index) ?? []) : [],
    );
    const failed = new Set(diagnostics.map(({ field }) => field));
    const verified = new Set(outcome?.controls.flatMap(({ field, verified }) => (verified > 0 ? field : [])));
    const bySide = totalsBySide(this.layout ?? '', sections, this.examined);
    const summed = (bySide ? [] : sections)
      .flatMap(({ fields }) => fields)
      .filter(({ section, model, block }) => !isOnce(section) && !block && model.control === undefined);
    const withUnit = (name: string, code: string, value: string): string =>
      [name, meaningOf(this.layout, code, value)].filter(Boolean).join(', ');
    return [
      ...stated
        .filter(({ field }) => field.model.control !== undefined)
        .map(({ field, name, value }) => ({
          name: withUnit(field.model.name ?? inWords(name), name, value),
          value,
          holds: failed.has(field.label) ? false : verified.has(field.label) || undefined,
        })),
      ...(bySide ?? []).map(({ name, value }) => ({ name: withUnit(name, 'Amount', value), value, holds: undefined })),
      ...summed.flatMap(({ label, code, section }) => {
        const value = outcome?.amounts.find(({ field }) => field === label)?.read;
        if (!value || !/[1-9]/.test(value) || !/amount|valor|total/i.test(code!)) return [];
        const name = withUnit(`${titleOf(section)}: sum of ${inWords(code!).toLowerCase()}`, code!, value);
        return [{ name, value, holds: undefined }];
      }),
    ];
  }
}
