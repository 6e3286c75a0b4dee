import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/diagnostics/limits';
import { Assembler } from '../../../src/vm/assembler';
import { createWriter } from '../../../src/formats/write/create-writer';
import { runs } from '../../support/property';
import { date, layoutOf, machineFor, number, outcome, resolve } from './harness';

const one = fc.constantFrom;
const sometimes = (arbitrary, rarity = 2) =>
  fc.oneof({ weight: rarity, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
const defined = (record) => JSON.parse(JSON.stringify(record));

const odd = one(...' ,;|"\'\\\n\r\t/~=-0#\0\u0085\u00a0é€¦ß{日𠮷\u3000\ufffd');
const text = fc
  .array(fc.oneof({ weight: 12, arbitrary: one(...'abcXYZ019 é') }, { weight: 1, arbitrary: odd }), {
    maxLength: 36,
    size: 'max',
  })
  .chain((characters) => one(3, 8, 36).map((length) => characters.slice(0, length).join('')));
const exact = fc.record({
  units: fc.oneof(
    fc.bigInt(-1100n, 1100n),
    fc.bigInt(-99n, 99n).map((units) => units * 50n),
    fc.tuple(fc.bigInt(-(10n ** 18n), 10n ** 18n), fc.bigInt(0n, 17n)).map(([units, cut]) => units / 10n ** cut),
    fc
      .tuple(fc.bigInt(0n, 16n), fc.bigInt(-1n, 1n), one(1n, -1n))
      .map(([power, step, sign]) => sign * (10n ** power + step)),
    fc
      .tuple(one(7n, 8n, 15n, 16n, 31n, 32n, 53n), fc.bigInt(-1n, 1n), one(1n, -1n))
      .map(([power, step, sign]) => sign * (2n ** power + step)),
  ),
  scale: fc.oneof(fc.nat(4), fc.nat(4), fc.nat(17)),
});
const moment = fc
  .tuple(
    fc.oneof(fc.integer({ min: -9000, max: 40_000 }), fc.integer({ min: -719_162, max: 2_932_896 })),
    fc.nat(86_399_999),
  )
  .chain(([days, time]) => {
    const iso = new Date(days * 86_400_000 + time).toISOString();
    return one([0, 10], [0, 10], [0, 19], [0, 23], [11, 19], [11, 23]).map((range) => date(iso.slice(...range)));
  });

const common = {
  size: one(1, 2, 5, 8, 12, 16, 17, 20, 24, 33, 40, 40),
  align: sometimes(one('left', 'right', 'center')),
  pad: sometimes(one('0', '0', '0', '*', 'é')),
  overflow: sometimes(one('truncate', 'extend')),
  quote: sometimes(one('always', 'nonempty', 'never')),
  null: sometimes(one('NA', '0', 'a,b'), 8),
  required: sometimes(one(true), 8),
  heading: sometimes(one('a heading longer than a vector'), 5),
};
const rounding = sometimes(one('half-even', 'down', 'up', 'floor', 'ceiling'), 1);
const kinds = [
  [
    { type: one('Char'), trim: sometimes(one('true', 'false', 'left', 'right')), values: sometimes(one('a,b,X,é'), 9) },
    text,
  ],
  [
    {
      type: one('Numeric'),
      format: sometimes(one('0', '0.00', '0.0##', '#.##', '#', '00000', '#,##0.00', '#,###', '0'.repeat(18), '0%'), 1),
      scale: sometimes(one(0, 2, 5, 15, -2), 3),
      sign: sometimes(one('leading', 'trailing', 'overpunch', 'leading-overpunch', 'none'), 1),
      decimal: sometimes(one(','), 4),
      grouping: sometimes(one(' ', '\u00a0'), 6),
      rounding,
    },
    exact,
  ],
  [
    {
      type: one('Date'),
      format: sometimes(
        one(
          'YYYYMMDD',
          'MM/DD/YY',
          'D MMMM, YYYY',
          'DD-MMM-YY h:mm A',
          'YYYYDDD',
          'HHmmss',
          'YYYY-MM',
          'YYYY-MM-DD 00:00:00',
          "YYYY-MM-DD'T'HH:mm:ss",
          'M/D/YYYY H:mm:ss.SSS',
          'YYYY年MM',
        ),
        1,
      ),
      pivot: sometimes(one(1950), 5),
    },
    moment,
  ],
  [{ type: one('Boolean'), format: sometimes(one('Y/N')) }, fc.boolean()],
];
const binary = [
  {
    type: one('Numeric'),
    usage: one('packed', 'packed', 'binary', 'binary', 'float', 'ibm-float'),
    size: one(1, 2, 3, 4, 4, 5, 8, 8, 9, 16, 20),
    scale: sometimes(one(2, 5, -1)),
    digits: sometimes(one(2, 9), 5),
    sign: sometimes(one('none')),
    rounding,
  },
  exact,
];

const fieldOf = ([properties, value], shared = common) =>
  fc.record({
    model: fc.record({ kind: one('field'), code: one('F'), ...shared, ...properties }).map(defined),
    values: fc.array(fc.oneof({ weight: 14, arbitrary: value }, one(null), text), { minLength: 5, maxLength: 5 }),
  });
const field = fc.oneof(...[0, 0, 1, 1, 1, 2, 3].map((kind) => fieldOf(kinds[kind])));
const file = {
  encoding: sometimes(one('windows-1252', 'cp037', 'cp273', 'shift_jis', 'utf-16le'), 1),
  widths: sometimes(one('bytes')),
  newline: sometimes(one('crlf', 'rdw', '~', 'none')),
};
const layouts = {
  fixed: [{ format: one('fixed'), ...file, delimiter: sometimes(one('|')) }, field],
  delimited: [
    {
      format: one('delimited'),
      ...file,
      delimiter: sometimes(one(';', '\t', '||', '¦', '-', '0', ' '), 1),
      qualifier: sometimes(one('none', "'", '¦'), 4),
      escape: sometimes(one('\\'), 4),
      endmark: sometimes(one('/'), 8),
      comment: sometimes(one('#'), 8),
      spreadsheet: sometimes(one(true), 4),
    },
    field,
  ],
  JSON: [{ format: one('jsonl'), encoding: file.encoding }, field],
  mainframe: [{ format: one('fixed'), encoding: one('cp037'), newline: one('none', 'rdw') }, fieldOf(binary, {})],
};

function layoutWith(properties, members) {
  const { layout, mistakes } = resolve({ ...defined(properties), children: [{ kind: 'section', members }] });
  fc.pre(mistakes.length === 0);
  return layout;
}

test.each(Object.entries(layouts))('both paths write the same: %s', (_, [properties, anyField]) => {
  let [written, inKernel] = [0, 0];
  const property = fc.property(fc.record(properties), anyField, fc.boolean(), (chosen, { model, values }, alone) => {
    const layout = layoutWith(chosen, alone ? [model] : [model, { kind: 'field', code: 'End', size: 1 }]);
    for (const value of values) {
      const { fault, declined } = outcome(layout, [[value, 'z']]);
      written += Number(!fault);
      inKernel += Number(!fault && declined === 0);
    }
  });
  fc.assert(property, runs(300));
  expect(inKernel).toBeGreaterThan(written / 3);
});

test('both paths find the same value as written', () => {
  const property = fc.property(fc.record(file), field, (chosen, { model, values }) => {
    const layout = layoutWith({ format: 'fixed', ...chosen }, [model]);
    const [fast, slow] = [machineFor(true), machineFor(false)].map((machine) => {
      const [writer, code] = [createWriter(layout, machine, DEFAULT_LIMITS), new Assembler(machine)];
      const faults: string[] = [];
      const slots = values.map((value) => {
        let slot = 0;
        code.guarded({ fail: (fault) => faults.push(fault.code), warn: expect.unreachable }, () => {
          slot = writer.emitAsWritten(code, layout.sections[0].fields[0], machine.slots.constant(value));
        });
        return slot;
      });
      machine.start(code.finish());
      return [faults, slots.map((slot) => machine.slots.get(slot))];
    });
    expect(fast).toEqual(slow);
  });
  fc.assert(property, runs(400));
});

const ordinary = `<field code="A" size="1"/><field code="B" size="30" trim="true" required="true"/><field code="C" size="2" values="TX,CA"/>
  <field code="D" type="Numeric" size="12" scale="2" pad="0"/><field code="E" type="Numeric" size="12" format="#,##0.00"/>
  <field code="F" type="Date" size="10" format="MM/DD/YYYY"/><field code="G" type="Date" size="19"/><field code="H" type="Boolean" size="5"/>
  <field code="I" type="Numeric" size="4"/><field code="J" size="3" repeat="*"/>`;
const values = [
  'D',
  ' Zoë "Z", José ',
  'TX',
  number('-12.345'),
  number('1234.5'),
  date('2026-01-31'),
  date('2026-01-31T08:00:00'),
  true,
  null,
  ['a', 'b'],
];

test.each(
  ['fixed', 'delimited', 'jsonl'].flatMap((format) =>
    ['utf-8', 'windows-1252', 'cp037', 'utf-16le'].map((encoding) => [format, encoding]),
  ),
)('ordinary %s records in %s never leave the kernel', (format, encoding) => {
  const layout = layoutOf(`format="${format}" encoding="${encoding}" newline="crlf"`, ordinary);
  expect(outcome(layout, [values])).toMatchObject({ fault: undefined, declined: 0 });
});
