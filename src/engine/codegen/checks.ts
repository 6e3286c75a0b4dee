// Controls and assertions.
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { emitJumpIfSame } from '../../language/formula/emit';
import { Tag } from '../../vm/kernel/shared/memory-map';
import { codecOptions } from '../../language/layout/codec-options';
import type { Group } from '../../language/layout/layout';
import { BROKEN } from '../../vm/slots';
import { createCodec } from '../../base/values/codec';
import { subtract } from '../../base/values/exact';
import { compareValues, valueToText } from '../../base/values/text';
import { isExact, type Value } from '../../base/values/value';
import type { Check, Side } from '../plan/plan-types';
import { leavesOf } from '../plan/dependencies';
import { phrase, type Text } from '../../base/diagnostics/phrase';
import { cellValue } from '../plan/planner';
import { guard, type FaultSite } from './faults';
import { emitTest, emitValue } from './formulas';
import { emptyFrame, type Frame, type CodegenContext } from './context';

function shown(value: Value): string {
  if (value === null) return 'empty';
  return typeof value === 'string' ? quoted(value) : valueToText(value);
}

/** The same digits with the point elsewhere: the fields disagree about their implied decimals, and the file is right. */
function misplacedPoint(stated: Value, computed: Value): Text | undefined {
  if (!isExact(stated) || !isExact(computed) || Number(stated.units) === 0) return undefined;
  if (BigInt(stated.units) !== BigInt(computed.units)) return undefined;
  const cause = 'the digits agree, and only the decimal point differs';
  return stated.scale < computed.scale
    ? phrase`set ${{ scale: computed.scale }} on the field: ${cause}`
    : phrase`${cause}: the fields that it is computed from may need ${{ scale: stated.scale }} too`;
}

function mismatch(check: Check, stated: Value, computed: Value): Fault {
  const difference =
    isExact(stated) && isExact(computed) ? `, a difference of ${valueToText(subtract(stated, computed))}` : '';
  const isTotal = leavesOf(check.formula).some(
    (leaf) => leaf.kind === 'aggregate' || (leaf.kind === 'cell' && leaf.cell.kind === 'position'),
  );
  const cause = isTotal
    ? 'a record was lost, added or changed after the file was made'
    : 'this value, or one that it is computed from, is mistyped or was changed';
  return new Fault(
    'control-mismatch',
    `the file says ${shown(stated)}, but its records give ${shown(computed)}${difference} (${check.text})`,
    {
      value: valueToText(stated),
      hint: misplacedPoint(stated, computed) ?? `${cause}: ask its sender for it again`,
    },
  );
}

function failedAssertion({ rule, text }: Check, value: Value): Fault {
  const { code, message, hint } = rule!;
  const [subject, name] = [value === null ? '' : `${shown(value)}: `, code === undefined ? '' : ` (rule ${code})`];
  const cause = message === undefined ? `${shown(value)} breaks the rule ${text}` : subject + message;
  return new Fault('assertion-failed', cause + name, {
    value: valueToText(value),
    hint: hint ?? (code === undefined ? 'correct the value, or the assert of the field' : 'correct the value'),
  });
}

function breach({ instance }: CodegenContext, { severity, rule }: Check, fault: Fault): void {
  if (severity === 'error') throw fault;
  const hint = rule?.hint ?? 'see whether the data is right';
  instance.machine.warn(new Fault('rule-broken', fault.phrase, { ...fault.details, hint }));
}

/** Emits the checks that waited for the end of a group, each only if its record was there. */
export function emitClosingChecks(
  context: CodegenContext,
  side: Side,
  group: Group,
  emit: (check: Check) => void,
): void {
  if (!context.verifies) return;
  for (const check of side.closingChecks.get(group) ?? []) {
    context.code.block((absent) => {
      context.code.jumpIfTag(
        absent,
        emitValue(context, emptyFrame(), cellValue(check.presence!, 'Numeric')),
        Tag.Empty,
      );
      emit(check);
    });
  }
}

/** Verifies a control of the input. */
export function emitControl(context: CodegenContext, frame: Frame, check: Check, site: FaultSite): void {
  const { code, instance } = context;
  const { plan, machine, tallies } = instance;
  const field = check.field!;
  const [verified, unverified] = [
    tallies.counter(`verified ${field.label}`),
    tallies.counter(`unverified ${field.label}`),
  ];
  const asHeld = (value: Value): Value =>
    field.type === check.formula.type && !field.custom
      ? createCodec(codecOptions(field, plan.input, plan.limits)).asWritten(value)
      : value;
  code.block((done) => {
    const compare = (): void => {
      const [computed, stated] = [emitValue(context, frame, check.formula), emitValue(context, frame, check.actual!)];
      // A document may leave an element out, and then states nothing.
      if (plan.input.format.isTree && !field.model.required) code.jumpIfTag(done, stated, Tag.Empty);
      code.block((same) => {
        emitJumpIfSame(code, computed, stated, same);
        code.slow(() => {
          const [expected, actual] = [asHeld(machine.slots.get(computed)), machine.slots.get(stated)];
          if (compareValues(expected, actual) === 0) return undefined;
          breach(context, check, mismatch(check, actual, expected));
          return done;
        });
      });
      code.addCount(verified);
    };
    const excuse = (fault: Fault): boolean => {
      if (fault !== BROKEN) return false;
      tallies.increase(unverified);
      machine.warn(
        new Fault(
          'control-unverified',
          `it could not be verified, since a record that it needs could not be read (${check.text})`,
        ),
      );
      return true;
    };
    guard(context, { ...site, excuse, exit: done, warnings: 'values' }, compare);
  });
}

/** Tests an `assert`, or on writing the `when` by which the layout recognises a record. */
export function emitAssertion(context: CodegenContext, frame: Frame, check: Check, site: FaultSite): void {
  const { code, instance } = context;
  // What cannot be computed is no ground for more than the rule itself would be.
  const excuse = (fault: Fault): boolean => {
    if (fault !== BROKEN) breach(context, check, fault);
    return true;
  };
  const isLenient = check.severity === 'warning' && check.rule?.code !== undefined;
  guard(context, { ...site, rule: check.rule?.code, ...(isLenient && { excuse }) }, (done) => {
    code.block((failed) => {
      emitTest(context, frame, check.formula, failed);
      code.jump(done);
    });
    const actual = check.actual && emitValue(context, frame, check.actual);
    code.slow(() => {
      if (actual === undefined) {
        const hint = 'fill its fields so that the condition holds, or write another section';
        throw new Fault(
          'condition-not-met',
          `the record would not be read back as ${check.section.code}, which needs ${check.text}`,
          { hint },
        );
      }
      breach(context, check, failedAssertion(check, instance.machine.slots.get(actual)));
    });
  });
}
