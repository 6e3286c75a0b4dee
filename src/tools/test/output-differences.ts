// Says how an output differs from what a case expects: by record and field if the expected file can be read as the
// output's layout, and otherwise by line. Bytes decide whether it differs.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { Fault } from '../../base/diagnostics/fault';
import { sameBytes } from '../../base/storage/bytes';
import { createMemoryStorage } from '../../base/storage/memory-storage';
import { countCharacters } from '../../base/values/text';
import { originOfValue } from '../../engine/plan/output-fields';
import { plural } from '../../formats/read/bytes';
import { asFault } from '../../formats/xlsx/archive';
import { entriesOf, unpack, type ZipEntry } from '../../formats/xlsx/zip';
import type { Layout } from '../../language/layout/layout';
import type { Template } from '../../node/load/template';
import { align } from '../compare/align';
import {
  contrast,
  contrastValues,
  describeField,
  describeLines,
  firstDifference,
  labelOf,
  shown,
} from '../compare/describe';
import { fieldChanges, type Pair, type Rules } from '../compare/record';
import { lineDifferences } from './line-differences';
import { outputRecords } from './output-records';
import type { Produced, CaseRun } from './produce';

const MOST_SHOWN = 20;
const RULES: Rules = { exact: true, bytesAgree: true };

type Difference = Pick<Diagnostic, 'code' | 'message' | 'definedAt'> & { label?: string };

// How a workbook is packed depends on the packer's version, so two are compared by what they unpack to.

function partsOf(bytes: Uint8Array): Map<string, Buffer> {
  const spool = createMemoryStorage().createSpool();
  spool.append(bytes);
  const unpacked = (entry: ZipEntry): Buffer =>
    Buffer.concat(Array.from(unpack(spool, entry), (part) => Buffer.from(part)));
  return new Map(Array.from(entriesOf(spool), (entry) => [entry.name, unpacked(entry)]));
}

/** The fault, if one of them cannot be unpacked. */
function isSameWorkbook(left: Uint8Array, right: Uint8Array): boolean | Fault {
  try {
    const [first, second] = [partsOf(left), partsOf(right)];
    return first.size === second.size && [...first].every(([path, part]) => second.get(path)?.equals(part));
  } catch (error) {
    const fault = asFault(error);
    if (fault instanceof Fault) return fault;
    throw error;
  }
}

function recordDifferences([expected, actual]: Pair, layout: Layout): Difference[] {
  if (!actual) {
    const { line, section, text } = expected!;
    return [
      { code: 'missing-record', message: `line ${line}, ${section.code}: expected ${shown(text)}, got no such record` },
    ];
  }
  const { section } = actual;
  if (!expected) {
    return [
      {
        code: 'extra-record',
        message: `line ${actual.line}, ${section.code}: expected no such record, got ${shown(actual.text)}`,
      },
    ];
  }
  const lines = describeLines(expected, actual);
  const changes = fieldChanges(expected, actual, RULES).map((change): Difference => {
    const [wanted, got] = contrastValues(change);
    const { label } = (change.after ?? change.before)!.field;
    const field = layout.sections.flatMap(({ fields }) => fields).find((each) => each.label === label);
    const message = `${lines}, ${describeField(actual, change)}: expected ${wanted}, got ${got}`;
    return {
      code: 'field-differs',
      message,
      definedAt: field && originOfValue(field).place,
      label: labelOf(actual, change),
    };
  });
  if (changes.length > 0 || expected.text === actual.text) return changes;
  const [wanted, got] = contrast(expected.text, actual.text);
  const column = countCharacters(expected.text.slice(0, firstDifference(expected.text, actual.text))) + 1;
  return [
    { code: 'record-differs', message: `${lines}, ${section.code}, column ${column}: expected ${wanted}, got ${got}` },
  ];
}

/** Past the limit, the first difference of each field is still shown, and where a field is defined is said once. */
function shortened(differences: Difference[], file: string): Diagnostic[] {
  const seen = new Set<string>();
  const diagnostics = differences.flatMap(({ label, definedAt, ...difference }, index): Diagnostic[] => {
    const kind = label?.replace(/\[\d+\]/g, '') ?? difference.code;
    const isFirst = !seen.has(kind);
    seen.add(kind);
    if (index >= MOST_SHOWN && !isFirst) return [];
    return [{ severity: 'error', ...difference, place: { file, line: 0 }, ...(isFirst && definedAt && { definedAt }) }];
  });
  const more = differences.length - diagnostics.length;
  const message = `${plural(more, 'more difference')} of the same kinds`;
  return more > 0 ? [...diagnostics, { severity: 'note', code: 'more-differences', message }] : diagnostics;
}

export async function outputDifferences(
  template: Template,
  trial: CaseRun,
  expected: { path: string; bytes: Uint8Array },
  actual: Produced,
): Promise<Diagnostic[]> {
  if (sameBytes(expected.bytes, actual.bytes)) return [];
  const { plan } = template.contents;
  const layout = actual.output ? plan.outputs[actual.output.index]!.layout : plan.input;
  const same = actual.output && !layout.format.isText && isSameWorkbook(expected.bytes, actual.bytes);
  if (same === true) return [];
  if (same) {
    const hint = 'restore the file, or write it anew with --update';
    return [
      { severity: 'error', code: same.code, message: same.message, place: { file: expected.path, line: 0 }, hint },
    ];
  }
  const byLine = (): Difference[] => lineDifferences(expected.bytes, actual.bytes, layout);
  const records = actual.output && (await outputRecords(template, trial, expected.bytes, actual));
  if (!records) return shortened(byLine(), expected.path);
  const pairs = [...align(records.expected, records.actual, RULES)];
  const differences = pairs.flatMap((pair) => recordDifferences(pair, layout));
  if (differences.length === 0) return shortened(byLine(), expected.path);
  return shortened(records.headingsAgree ? differences : [...byLine().slice(0, 1), ...differences], expected.path);
}
