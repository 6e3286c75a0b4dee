// Proposes the mapping from an input to a layout of which there is a sample.
import { FORMATS } from '../../../formats';
import { formatNamed } from '../../../language/layout/format';
import type { FieldModel, GroupModel, LayoutModel, NodeModel, SectionModel } from '../../../language/template/model';
import { allNodes } from '../../../language/template/tree';
import { add, exactToText } from '../../../base/values/exact';
import { whole } from '../../../base/values/value';
import { fieldsIn, sectionsIn } from '../default-output';
import { isUniform } from '../lists';
import { suggestMatches } from '../matches';
import type { Doubts } from '../sketch';
import { align, COMPARED_ROWS, sourcesAt, type Alignment, type AlignedSource } from './align';
import { byName, byValues, describeField } from './fill-field';
import type { Question } from './filling';
import { asNumbers } from './readings';
import type { SampleView, ViewRow } from './view';

/** A section that has one record for each of the input's: a detail, or what opens a group of nothing else. */
function isLeading(section: SectionModel, parent: GroupModel | undefined): boolean {
  if (section.isdetail) return true;
  return (
    parent?.children[0] === section &&
    parent.children.slice(1).every((other) => other.isdetail ?? other.min === 0) &&
    parent.reject === 'whole'
  );
}

class Proposal {
  /** For rows of the wanted output, the input rows that they were made from. */
  private readonly origins = new Map<ViewRow, { section: SectionModel; index: number }>();
  private readonly leading = new Set<SectionModel>();

  constructor(
    private readonly input: SampleView,
    private readonly wanted: SampleView,
    private readonly given: ViewRow[],
    private readonly rows: ViewRow[],
    private readonly doubts: Doubts,
  ) {
    const groups = allNodes(wanted.layout.children).filter((node) => node.kind === 'group');
    for (const section of sectionsIn(wanted.layout.children)) {
      const own = this.rowsOf(section);
      if (
        own.length === 0 ||
        !isLeading(
          section,
          groups.find(({ children }) => children.includes(section)),
        )
      )
        continue;
      this.leading.add(section);
      const alignment = align(
        given,
        own.map(({ values }) => [...values.values()].join(' ')),
      );
      alignment?.indexes.forEach((index, at) => this.origins.set(own[at]!, { section: alignment.section, index }));
    }
  }

  nodes(nodes: NodeModel[], parent?: GroupModel): NodeModel[] {
    return nodes.flatMap((node): NodeModel[] => {
      if (node.kind === 'section') return this.rowsOf(node).length > 0 ? [this.section(node, parent)] : [];
      const children = this.nodes(node.children, node);
      return children.length > 0 ? [this.group(node, children)] : [];
    });
  }

  private rowsOf(section: SectionModel): ViewRow[] {
    return this.rows.filter((row) => row.section === section).slice(0, COMPARED_ROWS);
  }

  private group(group: GroupModel, children: NodeModel[]): GroupModel {
    const made: GroupModel = { kind: 'group', code: group.code, children };
    const [opener, header] = [group.children[0]!, children[0]!];
    if (opener.kind !== 'section' || header.kind !== 'section') return made;
    if (this.leading.has(opener) && !opener.isdetail)
      return { ...made, each: this.origins.get(this.rowsOf(opener)[0]!)?.section.code };
    const varies = (field: FieldModel): boolean =>
      !isUniform(this.rowsOf(opener).map(({ values }) => values.get(field)));
    const keys = fieldsIn(header).filter(({ code }) => varies(fieldsIn(opener).find((field) => field.code === code)!));
    const by = keys
      .flatMap(({ source, formula }) => source ?? (formula?.includes('|') ? formula : []))
      .join(" & '|' & ");
    if (by === '') this.doubts.set(made, 'the samples do not show what starts a new group: set by');
    return { ...made, by: by || '1' };
  }

  /** A header or a trailer of a group is made from the nearest detail inside it. */
  private alignmentOf(
    section: SectionModel,
    parent: GroupModel | undefined,
  ): { rows: ViewRow[]; alignment: Alignment } | undefined {
    const opens = (parent?.children.indexOf(section) ?? 0) === 0;
    const pairs = this.rowsOf(section).flatMap((row) => {
      const at = this.rows.indexOf(row);
      const near = opens || this.leading.has(section) ? this.rows.slice(at) : this.rows.slice(0, at).reverse();
      const origin = this.origins.get(near.find((other) => this.leading.has(other.section))!);
      return origin ? [{ row, ...origin }] : [];
    });
    const own = pairs.filter((pair) => pair.section === pairs[0]!.section);
    return (
      own[0] && {
        rows: own.map(({ row }) => row),
        alignment: { section: own[0].section, indexes: own.map(({ index }) => index) },
      }
    );
  }

  /** What a section that stands once in the file can show: the input's single records, and its totals. */
  private fileSources(): AlignedSource[] {
    return sectionsIn(this.input.layout.children).flatMap((section) => {
      const rows = this.given.filter((row) => row.section === section);
      const sources = fieldsIn(section).map((field) => ({
        section,
        field,
        reference: `${section.code}|${field.code}`,
        texts: rows.map(({ values }) => values.get(field)!),
      }));
      if (rows.length <= 1) return rows.length === 1 ? sources : [];
      const total = (reference: string, text: string, code: string): AlignedSource => ({
        section,
        field: { kind: 'field', code, type: 'Numeric' },
        reference,
        texts: [text],
      });
      const sums = sources.flatMap((source) => {
        const numbers = source.field.type === 'Numeric' ? asNumbers(source, this.input.known !== undefined) : undefined;
        return numbers
          ? total(
              `SUM(${source.reference})`,
              exactToText(numbers.filter((number) => number !== null).reduce(add, whole(0))),
              'Total',
            )
          : [];
      });
      const steady = sources
        .filter(({ texts }) => isUniform(texts))
        .map((source) => ({ ...source, reference: `FIRST(${source.reference})`, texts: source.texts.slice(0, 1) }));
      return [...sums, total(`COUNT(${section.code})`, String(rows.length), 'Count'), ...steady];
    });
  }

  private section(section: SectionModel, parent: GroupModel | undefined): SectionModel {
    const aligned = parent || this.leading.has(section) ? this.alignmentOf(section, parent) : undefined;
    const sources = aligned ? sourcesAt(this.given, aligned.alignment) : this.fileSources();
    const rows = aligned?.rows ?? this.rowsOf(section);
    const settled = { input: this.input.known !== undefined, output: this.wanted.known !== undefined };
    const isOpen = (field: FieldModel): boolean =>
      (field.identifier ?? field.control ?? field.formula ?? field.value) === undefined;
    const questions = fieldsIn(section)
      .filter(isOpen)
      .map((field): Question => ({
        field,
        texts: rows.map(({ values }) => values.get(field)!),
        sources,
        settled,
        fixed: formatNamed(FORMATS, this.wanted.layout.format).hasPositions,
      }));
    const fillings = new Map(questions.map((question) => [question.field, byValues(question)]));
    const unused = sources.filter(
      ({ reference }) => ![...fillings.values()].some((filling) => filling?.expression.includes(reference)),
    );
    const named = suggestMatches(
      unused.map(({ field }) => field),
      questions.filter(({ field }) => !fillings.get(field)).map(({ field }) => field),
    );
    const members = section.members.flatMap((member) => {
      const question = questions.find(({ field }) => field === member);
      if (!question) return settled.output ? [] : [member];
      const match = named.find(({ output, score }) => output === member && (score === 1 || section.isdetail));
      const filling =
        fillings.get(question.field) ??
        (match &&
          byName(
            question,
            unused.find(({ field }) => field === match.input)!,
          ));
      const field = describeField(question, filling, this.doubts);
      return Object.keys(field).length > 2 || this.doubts.has(field) ? [field] : [];
    });
    const each = section.isdetail ? aligned?.alignment.section.code : undefined;
    const made: SectionModel = {
      ...(settled.output ? { kind: 'section', code: section.code } : section),
      ...(each && { isdetail: undefined, each }),
      members,
    };
    if (each && this.rowsOf(section).length < COMPARED_ROWS) this.filter(made, aligned!.alignment);
    return made;
  }

  /** Where only some input records have one of the section: those in which one of its sources is filled, if that is so. */
  private filter(made: SectionModel, { section, indexes }: Alignment): void {
    const all = [...this.given.keys()].filter((index) => this.given[index]!.section === section);
    if (all.every((index) => indexes.includes(index))) return;
    const used = fieldsIn(made).flatMap(({ source = [] }) => source);
    const telling = sourcesAt(this.given, { section, indexes: all }).find(
      ({ reference, texts }) =>
        used.includes(reference) && texts.every((text, at) => (text !== '') === indexes.includes(all[at]!)),
    );
    if (telling) made.when = `NOT ISEMPTY(${telling.reference})`;
    else this.doubts.set(made, `the sample of the output has only some records of ${section.code}: set when to choose`);
  }
}

/** A total has the implied decimals that the comparison has found for what it adds up. */
function scaleControls({ children }: LayoutModel): void {
  const sections = sectionsIn(children);
  for (const control of sections
    .flatMap(fieldsIn)
    .filter(({ scale, format }) => scale === undefined && format === undefined)) {
    const [, section, code] = /^SUM\((\w+)\|(.+)\)$/.exec(control.control ?? '') ?? [];
    const summed = sections
      .filter((other) => other.code === section)
      .flatMap(fieldsIn)
      .find((field) => field.code === code);
    if (summed?.scale) control.scale = summed.scale;
  }
}

export async function proposeOutput(input: SampleView, wanted: SampleView, doubts: Doubts): Promise<LayoutModel> {
  const children = new Proposal(input, wanted, await input.rows(), await wanted.rows(), doubts).nodes(
    wanted.layout.children,
  );
  const output: LayoutModel = { ...(wanted.known === undefined ? wanted.layout : { layout: wanted.known }), children };
  if (doubts.has(wanted.layout)) doubts.set(output, doubts.get(wanted.layout)!);
  scaleControls(output);
  return output;
}
