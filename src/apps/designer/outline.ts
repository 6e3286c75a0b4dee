// What the worker tells the page about a template and a sample. All of it is plain data.
import type { Diagnostic, Span } from '../../base/diagnostics/diagnostic';
import type { Traits } from '../../language/layout/format';
import type { InputRecord as WatchedRecord } from '../../engine/trace/watched-reader';

interface PartBase {
  /** Such as `input/s2/f0`: by position, so that it survives a change of any property. */
  key: string;
  /** The key of its layout: `input`, `output0`, `output1` and so on. */
  side: string;
  code: string | undefined;
  /** The offset of its element in the template. Absent if only a layout file has it. */
  at: number | undefined;
  /** Its properties, those from a layout file included. */
  properties: Record<string, string>;
}

export interface FieldOutline extends PartBase {
  kind: 'field';
  /** The index of its section. */
  section: number;
  /** `section|field`, as in messages. */
  label: string;
  /** How a formula names it. */
  reference: string;
  type: string | undefined;
  /** Positions or values, one for each repetition; as far as they do not depend on the data. */
  spans: Span[];
  inBlock: boolean;
  /** Output: the input fields that its value rests on, each by its key. */
  sources: { key: string; isTotal: boolean }[];
  /** Output: nothing fills it. */
  isBlank: boolean;
  /** Output: the reference of an input field with a like name. */
  suggestion: string | undefined;
}

export interface SectionOutline extends PartBase {
  kind: 'section';
  index: number;
  reference: string;
  isDetail: boolean;
  isOmitted: boolean;
  /** The sections that open an occurrence of the repeating group around it. */
  openers: number[];
  fields: FieldOutline[];
}

export interface GroupOutline extends PartBase {
  kind: 'group';
  isDetail: boolean;
  isOmitted: boolean;
  children: NodeOutline[];
}

export interface LayoutOutline extends PartBase {
  kind: 'layout';
  format: Traits;
  children: NodeOutline[];
  sections: SectionOutline[];
}

export type NodeOutline = SectionOutline | GroupOutline;
export type OutlinePart = FieldOutline | NodeOutline | LayoutOutline;

export interface TemplateOutline {
  input: LayoutOutline;
  outputs: LayoutOutline[];
  parameters: { code: string; type: string; fallback: string | undefined; remarks: string | undefined }[];
  lookups: string[];
  /** The further inputs, with their fields as formulas name them. */
  joins: { code: string; fields: { reference: string; type: string | undefined }[] }[];
  formats: Record<string, Traits>;
}

export interface InputRecord extends WatchedRecord {
  /** In a document: the first text of each field, by the field's index. */
  texts?: Record<number, string>;
}

/** An element or an attribute of a document. */
export interface TreeRow {
  depth: number;
  name: string;
  line: number;
  /** Absent if it holds only other elements. */
  text: string | undefined;
  /** The indexes of the section and the record that it lies in, and of the field that reads it. */
  section: number | undefined;
  record: number | undefined;
  field: number | undefined;
  /** A section stands at it. */
  isRecord: boolean;
  /** Of a value that no field reads: its path from the section. */
  path: string | undefined;
}

export interface OutputRecord {
  /** Absent on headings, remarks and filler. */
  section: number | undefined;
  /** The text in pieces, and for each the index of the field that wrote it, or -1. */
  pieces: string[];
  fields: number[];
  /** The index of the input record that was read last, where that tells what it was made from. */
  after: number | undefined;
  /** It is a further line of the record before. */
  isContinued?: boolean;
}

export interface OutlineProblem extends Diagnostic {
  /** Where the template is at fault, or describes what the data broke: an offset in its text. */
  at: number | undefined;
  /** The index of the input record. */
  row: number | undefined;
  /** Those of the next few faults of the same kind. */
  otherRows?: number[];
}

export interface TemplateAnalysis {
  /** Absent while the XML is broken. */
  outline: TemplateOutline | undefined;
  problems: OutlineProblem[];
  /** The template has no error. */
  isValid: boolean;
  /** The input layout could be tried on the sample. If not, the records are its plain lines. */
  isRead: boolean;
  records: InputRecord[];
  /** If the sample is a document. */
  tree?: TreeRow[];
  /** Absent unless the template could be run. */
  outputs: OutputRecord[][] | undefined;
  /** The records are only the start of the file. */
  isPartial: boolean;
}

export function nodesOf(nodes: NodeOutline[]): NodeOutline[] {
  return nodes.flatMap((node) => (node.kind === 'group' ? [node, ...nodesOf(node.children)] : [node]));
}

export function fieldsOf({ sections }: LayoutOutline): FieldOutline[] {
  return sections.flatMap(({ fields }) => fields);
}

export function partsOf({ input, outputs }: TemplateOutline): OutlinePart[] {
  return [input, ...outputs].flatMap((layout) => [layout, ...nodesOf(layout.children), ...fieldsOf(layout)]);
}

export function layoutOf({ input, outputs }: TemplateOutline, { side }: OutlinePart): LayoutOutline {
  return outputs.find(({ key }) => key === side) ?? input;
}

/** A code as a formula must spell it. */
export function wordFor(code: string): string {
  return /^[\p{L}_][\p{L}\p{M}\p{N}_]*$/u.test(code) && !/^(and|or|not|in|true|false)$/i.test(code)
    ? code
    : `[${code}]`;
}
