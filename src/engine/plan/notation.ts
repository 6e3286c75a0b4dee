// Text that a formula turns into a number is read as its file writes numbers: `1.250` is 1250 under `decimal=","`.
//
// Where the text may have several sources, each is wrapped in a mark, which notes at run time that it was taken.
import { Fault, unlessFault, FormulaWarning } from '../../base/diagnostics/fault';
import type { Limits } from '../../base/diagnostics/limits';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { quoted } from '../../base/diagnostics/suggest';
import { createCodec, type Codec, type CodecOptions } from '../../base/values/codec';
import { compareValues, valueToText } from '../../base/values/text';
import type { Value, ValueType } from '../../base/values/value';
import { convertTo } from '../../language/formula/check';
import type { LookupTable } from '../../language/formula/expression';
import type { FunctionDescriptor, CallOperands, Paths } from '../../language/formula/functions/descriptor';
import { FUNCTIONS } from '../../language/formula/functions/table';
import { emitPaths } from '../../language/formula/instructions';
import { buildCall } from '../../language/formula/typing';
import type { Field } from '../../language/layout/layout';
import type { Slot } from '../../vm/slots';
import { entryOf, memoized } from '../collections';
import type { Formula } from './plan-types';
import { mapParts, partsIn, type TextOrigin } from './text-sources';

type Separators = Pick<CodecOptions, 'decimal' | 'grouping'>;
type Call = Formula & { kind: 'call' };

/** How a text is read, and how else it might have been meant. */
interface Reading {
  separators?: Separators;
  hasOwnPoint?: boolean;
  rival?: { separators: Separators; hint: Text };
}

const SEPARATOR = /[.,]/;
const PLAIN: Separators = {};
const COMMA: Separators = { decimal: ',' };

const TYPE_HINT = phrase`give the input field ${{ type: 'Numeric' }}, so that it is read where it stands`;
const SEMICOLON_HINT = phrase`in a file with semicolons, a comma often marks the decimals: set ${{ decimal: ',' }} on the input if it does here, or ${{ decimal: '.' }} if it marks thousands`;
const UNGROUPED_HINT = phrase`set ${{ decimal: ',' }} on the input if its comma marks the decimals, or ${{ decimal: '.' }} if it marks thousands`;
const COMMA_HINT =
  "write the value with a point and no comma, or read it as REPLACE(x, ',', '.') if the comma marks the decimals and as REPLACE(x, ',', '') if it marks thousands";
const MIXED_HINT = 'it may come from sources with different separators: put NUMBER around each of them by itself';

/** `formula` as a value of `type`. With `derived`, it is the formula of that field, whose properties describe its text. */
export function convertText(formula: Formula, type: ValueType, limits: Limits, derived?: Field): Formula {
  const value = withNotation(convertTo(formula, type), limits, derived);
  if (!derived || derived.custom || !readsText(value)) return value;
  const { scale, sign, format } = derived.model;
  return new Conversion(value, limits, derived, { scale, sign, format }).build();
}

/** Gives each `NUMBER` in a formula the separators of the text that it reads. */
export function withNotation(formula: Formula, limits: Limits, derived?: Field): Formula {
  if (formula.kind !== 'call') return formula;
  const text = unmarked.get(formula.descriptor);
  const operands = (text ? [text] : formula.arguments).map((operand) => withNotation(operand, limits, derived));
  const isSame = operands.every((operand, index) => operand === formula.arguments[index]);
  const call =
    isSame && !text
      ? formula
      : { ...formula, descriptor: text ? FUNCTIONS.get(formula.name)! : formula.descriptor, arguments: operands };
  return call.name === 'NUMBER' && readsText(call) ? new Conversion(call, limits, derived).build() : call;
}

function readsText(formula: Formula): formula is Call {
  const isConversion = formula.kind === 'call' && (formula.name === 'NUMBER' || formula.name === 'BOOLEAN');
  return isConversion && formula.arguments.length === 1 && formula.arguments[0]!.type === 'Char';
}

const isPlain = ({ decimal = '.', grouping = ',' }: Separators): boolean => decimal === '.' && grouping === ',';
const statesAny = ({ decimal, grouping }: Separators): boolean => (decimal ?? grouping) !== undefined;

/** A value such as `1,234.50` or `1,234,567` shows what the table's commas mean. */
const groupsByCommas = memoized(({ entries }: LookupTable): boolean => {
  for (const value of entries.values()) if (/\d,\d{3}[.,]\d/.test(value)) return true;
  return false;
});

/** The text that each conversion had before it got marks, by its descriptor, since it may be planned again. */
const unmarked = new WeakMap<FunctionDescriptor, Formula>();

/** One `NUMBER` or `BOOLEAN` of text. */
class Conversion {
  private readonly text: Formula;
  private readonly parts: TextOrigin[][];
  private readonly fields: Field[];
  /** The separators of the derived field, if it has its own. */
  private readonly stated: Separators | undefined;
  private readonly usual: Separators;
  private plain: Codec | undefined;
  private readonly codecs = new Map<Separators, Codec>();
  /** While a program is emitted: where the marks will note their sources, each with its text. */
  private taken = new Map<TextOrigin[], string>();

  constructor(
    private readonly call: Call,
    private readonly limits: Limits,
    derived: Field | undefined,
    private readonly more: Pick<CodecOptions, 'scale' | 'sign' | 'format'> = {},
  ) {
    this.text = unmarked.get(call.descriptor) ?? call.arguments[0]!;
    const parts = partsIn(this.text);
    const hasOwnPoint = parts.flat().some((source) => source.kind === 'point' && source.isCertain);
    this.parts = hasOwnPoint ? [] : parts;
    this.fields = this.parts.flat().flatMap((source) => (source.kind === 'field' ? source.field : []));
    this.stated = !hasOwnPoint && derived && statesAny(derived.model) ? derived.style : undefined;
    this.usual = this.stated ?? this.fields[0]?.style ?? PLAIN;
  }

  build(): Formula {
    const { call, text, parts, fields, stated, usual, more, limits } = this;
    const standard = FUNCTIONS.get(call.name)!;
    const areAllPlain = (stated ? [stated] : fields.map(({ style }) => style)).every(isPlain);
    // A bad pattern is a mistake of the template, so it must show now.
    this.codecFor(usual);
    const isStandard = areAllPlain && (more.scale ?? more.sign ?? more.format) === undefined;
    const paths: Paths = isStandard
      ? buildCall(standard, [text], call.span, limits).paths!
      : { evaluate: (value: string) => this.read(value, usual), arity: 1 };
    const isMarked = !areAllPlain && parts.length > 1;
    const emit: FunctionDescriptor['emit'] = (operands, { arguments: [operand] }, result) =>
      this.emit(operands, paths, operand as Formula, result, isMarked);
    const descriptor = { ...standard, paths, emit: call.name === 'NUMBER' && parts.length > 0 ? emit : undefined };
    unmarked.set(descriptor, text);
    const operand = isMarked && descriptor.emit ? mapParts(text, (part, sources) => this.mark(part, sources)) : text;
    return buildCall(descriptor, [operand], call.span, limits);
  }

  private mark(part: Formula, sources: TextOrigin[]): Formula {
    const emit: FunctionDescriptor['emit'] = ({ code, into }, { arguments: [operand] }, result) => {
      const { taken } = this;
      // A lookup gave nothing of its own if its fallback was noted meanwhile.
      let before: number | undefined;
      if (part.kind === 'call' && part.table) code.slow(() => void (before = taken.size));
      into(operand!, result);
      code.slow(() => {
        const text = valueToText(code.machine.slots.get(result));
        if (SEPARATOR.test(text) && (before ?? taken.size) === taken.size) taken.set(sources, text);
      });
    };
    const descriptor: FunctionDescriptor = { ...FUNCTIONS.get('TEXT')!, emit, range: ([range]) => range! };
    return buildCall(descriptor, [part], part.span, this.limits);
  }

  private emit(operands: CallOperands, paths: Paths, operand: Formula, result: Slot, isMarked: boolean): void {
    const { code } = operands;
    const taken = (this.taken = new Map<TextOrigin[], string>());
    if (isMarked) code.slow(() => taken.clear());
    const slot = operands.value(operand);
    const ofField = this.emitFieldReadings(operands);
    const evaluate = (text: string): Value => {
      if (!SEPARATOR.test(text)) return this.read(text, this.usual);
      const parts = isMarked ? [...taken] : this.parts.map((sources) => [sources, text] as const);
      const readings = parts.map(([sources, part]) =>
        combine(
          sources.flatMap((source) =>
            source.kind === 'field' ? ofField(source, part) : this.ofTemplate(source, part),
          ),
          false,
        ),
      );
      const { separators = this.usual, rival } = combine(readings, true);
      const number = this.read(text, separators);
      const other = rival && unlessFault(() => this.read(text, rival.separators));
      if (rival && other !== undefined && compareValues(number, other) !== 0) {
        const message = `${quoted(text)} is read as ${valueToText(number)}, but it may mean ${valueToText(other)}`;
        code.machine.warn(new FormulaWarning('number-guessed', message, { value: text, hint: rival.hint }));
      }
      return number;
    };
    // The fast path would read `1.250` without a word.
    const isInDoubt =
      operands.input?.hasSemicolons && this.fields.some(({ style }) => !statesAny(this.stated ?? style));
    emitPaths(code, { ...paths, evaluate, fast: isInDoubt ? undefined : paths.fast }, result, [slot], ['Digits']);
  }

  /** What a JSON file or a workbook holds as a number has a point, whatever the separators of its text are. */
  private emitFieldReadings({
    code,
    input,
  }: CallOperands): (source: TextOrigin & { kind: 'field' }, text: string) => Reading {
    const isInQuestion = (field: Field): boolean => !!input?.hasNumbers && !isPlain(this.stated ?? field.style);
    const numbers = new Map(this.fields.filter(isInQuestion).map((field) => [field, input!.emitIfNumber(field)]));
    return ({ field, isKept }, text) => {
      const separators = this.stated ?? field.style;
      if (numbers.has(field)) {
        const number = numbers.get(field);
        if (isKept || number === undefined) return { separators, rival: { separators: PLAIN, hint: TYPE_HINT } };
        return { separators: code.machine.slots.get(number) === null ? separators : PLAIN };
      }
      const hint = input?.hasSemicolons ? SEMICOLON_HINT : input?.hasKeys && text.includes(',') && UNGROUPED_HINT;
      return { separators, rival: hint && !statesAny(separators) ? { separators: COMMA, hint } : undefined };
    };
  }

  private ofTemplate(source: TextOrigin, text: string): Reading {
    if (text.includes('.')) return { separators: PLAIN, hasOwnPoint: true };
    if (source.kind === 'point') return {};
    if (source.kind === 'value') return { separators: PLAIN };
    if (this.stated) return { separators: this.stated };
    const other = source.kind !== 'lookup' ? this.usual : groupsByCommas(source.table) ? PLAIN : COMMA;
    return { separators: PLAIN, rival: { separators: other, hint: COMMA_HINT } };
  }

  /** Text that does not fit the notation has one reading at most, the plain one, and so may have that. */
  private read(text: string, separators: Separators): Value {
    try {
      return this.codecFor(separators).parse(text);
    } catch (fault) {
      const plain = (this.plain ??= createCodec({ type: this.call.type!, limits: this.limits }));
      const value = fault instanceof Fault ? unlessFault(() => plain.parse(text)) : undefined;
      // The first fault is the one that speaks of the field's own properties.
      if (value === undefined) throw fault;
      return value;
    }
  }

  private codecFor(separators: Separators): Codec {
    const { decimal, grouping } = separators;
    return entryOf(this.codecs, separators, () =>
      createCodec({ ...this.more, decimal, grouping, type: this.call.type!, limits: this.limits }),
    );
  }
}

/** A point of the template's is a point; otherwise the first reading holds. With `areAllTaken`, none is only a maybe. */
function combine(readings: Reading[], areAllTaken: boolean): Reading {
  const known = readings.filter(({ separators }) => separators !== undefined);
  const chosen = known.find(({ hasOwnPoint }) => hasOwnPoint) ?? known[0];
  if (!chosen || chosen.rival || (chosen.hasOwnPoint && areAllTaken)) return chosen ?? {};
  const other = known.find(({ separators }) => isPlain(separators!) !== isPlain(chosen.separators!));
  const rival = other ? { separators: other.separators!, hint: MIXED_HINT } : known.find((each) => each.rival)?.rival;
  return { ...chosen, rival };
}
