// How well a row fits a section, field by field.
import { unlessFault } from '../../../base/diagnostics/fault';
import { DEFAULT_LIMITS } from '../../../base/diagnostics/limits';
import { decodeBinary } from '../../../base/values/binary';
import { createValueCheck } from '../../../base/values/checks';
import { createCodec } from '../../../base/values/codec';
import { binaryOptions, codecOptions } from '../../../language/layout/codec-options';
import type { Field, Layout, Section } from '../../../language/layout/layout';
import { columnOf, headedCount, type Dialect } from '../dialect';
import { createUnpadder, identityOf, shortestText } from '../field/padding';
import type { DiagnosedRow } from './rows';

/** A blank is evidence for neither side. */
export type Verdict = 'passed' | 'failed' | 'blank';

/** A field that has a known place, and that not every text suits. */
export interface Probe {
  field: Field;
  start: number;
  size: number;
  judge(row: DiagnosedRow, shift?: number): Verdict;
}

export interface Fit {
  identified: boolean;
  passed: number;
  failed: number;
}

function isTelling({ type, custom, model, derived, overlaps }: Field): boolean {
  if (custom || overlaps || model.encoding || derived !== undefined || (model.invalid ?? 'error') !== 'error')
    return false;
  return type !== 'Char' || [model.identifier, model.value, model.values, model.pattern].some(Boolean);
}

function createJudge(field: Field, layout: Layout): (text: string, missing: number) => Verdict {
  const { model } = field;
  const codec = createCodec(codecOptions(field, layout, DEFAULT_LIMITS));
  const check = createValueCheck(model, codec);
  const unpad = createUnpadder(field, undefined);
  const constant = model.identifier ?? (field.type === 'Char' ? model.value : undefined);
  return (text, missing) => {
    if (constant !== undefined) return identityOf(field, text) === identityOf(field, constant) ? 'passed' : 'failed';
    const bare = layout.format.hasPositions ? unpad(text) : text;
    if (bare.trim() === '' || bare.trim() === model.null?.trim()) return 'blank';
    if (missing > 0 && field.size! - missing < shortestText(field)) return 'failed';
    const value = codec.parse(bare);
    check?.(value, bare.trim());
    return 'passed';
  };
}

function createProbe(field: Field, layout: Layout, dialect: Dialect): Probe {
  const [start, size] = layout.format.hasPositions ? [field.offset, field.size!] : [columnOf(dialect, field).column, 1];
  const judgeText = createJudge(field, layout);
  const binary = binaryOptions(field);
  const judge = (row: DiagnosedRow, shift: number = 0): Verdict => {
    const from = start + shift;
    const missing = Math.max(0, from + size - row.length);
    if (from < 0 || (binary && missing > 0)) return 'failed';
    const verdict = unlessFault(() => {
      if (!binary) return judgeText(row.text(from, size), missing);
      const value = row.bytes ? decodeBinary(row.bytes.subarray(from, from + size), binary) : null;
      return binary.usage === 'packed' && value !== null ? 'passed' : 'blank';
    });
    return verdict ?? 'failed';
  };
  return { field, start, size, judge };
}

/** One section, as something to hold rows against. */
export class Gauge {
  readonly probes: Probe[];
  /** The units that a whole record has, unless that varies. */
  readonly length: number | undefined;

  constructor(
    readonly section: Section,
    layout: Layout,
    dialect: Dialect,
  ) {
    const { members, model, variable, extent, fields } = section;
    const firstVariable = members.findIndex((member) => member.kind === 'block' && member.variable);
    this.probes = members
      .slice(0, firstVariable < 0 ? undefined : firstVariable)
      .filter((member): member is Field => member.kind === 'field' && isTelling(member))
      .map((field) => createProbe(field, layout, dialect))
      .filter(({ start }) => start >= 0)
      .sort((left, right) => left.start - right.start);
    const open = variable || model.rest === 'ignore' || fields.some((field) => field.model.greedy);
    this.length = open ? undefined : (headedCount(dialect, section) ?? extent);
  }

  fit(row: DiagnosedRow): Fit {
    const fit = { identified: true, passed: 0, failed: 0 };
    for (const probe of this.probes) {
      const verdict = probe.judge(row);
      if (verdict !== 'blank') fit[verdict]++;
      if (verdict === 'failed' && probe.field.model.identifier !== undefined) fit.identified = false;
    }
    return fit;
  }

  /** Nothing speaks against the row, and at least `least` fields speak for it. */
  accepts(row: DiagnosedRow, least: number = 0): boolean {
    const { passed, failed } = this.fit(row);
    return failed === 0 && passed >= least;
  }

  /** It accepts the row, which also has just its length. */
  matches(row: DiagnosedRow): boolean {
    return row.length === this.length && this.accepts(row);
  }
}
