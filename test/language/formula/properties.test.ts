import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Fault } from '../../../src/base/diagnostics/fault';
import { FUNCTIONS } from '../../../src/language/formula/functions/table';
import { runs } from '../../support/property';
import { compile, fast, slow } from './harness';
import { held, VALUES } from './values';

const ROUNDINGS = ['half-up', 'half-even', 'down', 'up', 'floor', 'ceiling'];

const DATE_PATTERNS = ['YYYYMMDD', 'YYMMDD', 'DD/MM/YYYY HH:mm:ss', 'HHmm', 'MM-YYYY', 'YYYYDDD'];

/** Forms by result type. #N, #T, #D and #B stand for a number, text, date and condition; #C for a small count. */
const FORMS: Record<string, string[]> = {
  N: [
    ...['+', '-', '*', '/'].map((operator) => `(#N ${operator} #N)`),
    ...ROUNDINGS.flatMap((rounding) => [`ROUND(#N, #C, '${rounding}')`, `ROUND(#N / #N, #C, '${rounding}')`]),
    ...'-#N;ABS(#N);MOD(#N, #N);FLOOR(#N);CEILING(#N);LEAST(#N, #N, #N);GREATEST(#N, #N);LEN(#T);NUMBER(#T)'.split(';'),
    ...'WEEKDAY(#D);YEAR(#D);MONTH(#D);DAY(#D);DAYSBETWEEN(#D, #D);IF(#B, #N, #N);COALESCE(#N, #N);NUMBER(#N)'.split(
      ';',
    ),
  ],
  T: [
    ...'(#T & #T & #T);TEXT(#N);TEXT(#D);TEXT(#B);UPPER(#T);LOWER(#T);TRIM(#T);LEFT(#T, #C);RIGHT(#T, #C)'.split(';'),
    ...'MID(#T, #C, #C);MID(#T, #N);PADLEFT(#T, #C);PADRIGHT(#T, #C, #T);LUHN(#T);LUHN(#N);ABACHECK(#T)'.split(';'),
    ...'ABACHECK(#N);LOOKUP(states, #T, #T);LOOKUP(states, #T);COALESCE(#T, #T);SWITCH(#N, #N, #T, #T)'.split(';'),
    ...'LEAST(#T, #T);PROPER(#T);ASCII(#T);ASCII(#T, #T);MASK(#T, #C);MASK(#T, #C, #T);SPLIT(#T, #T, #C)'.split(';'),
    ..."SPLIT(#T, ' ', #C);SPLIT(#T, 'ab', #C);REPLACE(#T, #T, #T);REPLACE(#T, 'a', #T);REPLACE(#T, 'Zé', #T)".split(
      ';',
    ),
    ...['0', '#', '#.##', '0.00', '#,##0.0#', '0,000,000', '0.0%'].map((pattern) => `TEXT(#N, '${pattern}')`),
    ...DATE_PATTERNS.map((pattern) => `TEXT(#D, '${pattern}')`),
  ],
  D: [
    'ADDDAYS(#D, #N)',
    'ADDDAYS(#D, #C)',
    ...'GREATEST(#D, #D);ADDMONTHS(#D, #N);ADDMONTHS(#D, #C);DATE(TEXT(#D));DATE(#T);DATE(#D)'.split(';'),
    ...DATE_PATTERNS.flatMap((pattern) => [
      `DATE(#N, '${pattern}')`,
      `DATE(#T, '${pattern}')`,
      `DATE(TEXT(#D, '${pattern}'), '${pattern}')`,
      `DATE(REPLACE(TEXT(#D, '${pattern}'), '1', TEXT(#C)), '${pattern}')`,
    ]),
  ],
  B: [
    ...[...'NTDB'].flatMap((type) => ['=', '<>', '<', '>='].map((operator) => `(#${type} ${operator} #${type})`)),
    ...'(#B AND #B);(#B OR #B OR #B);(NOT #B);ISEMPTY(#T);ISEMPTY(#N);(#N IN (#N, #N));(#T NOT IN (#T, #T))'.split(';'),
  ],
};

const TYPES = { n: 'Numeric', t: 'Char', d: 'Date', b: 'Boolean' } as const;
const count = fc.integer({ min: -3, max: 24 }).map((units) => ({ units: BigInt(units), scale: 0 }));
const fields = fc.record(
  Object.fromEntries(
    [0, 1, 2].flatMap((index) => [
      ...Object.entries(TYPES).map(([letter, type]) => [`${letter}${index}`, held(type)] as const),
      [`nc${index}`, count] as const,
    ]),
  ),
);

function leaf(type: string, index: number) {
  return `${type === 'C' ? 'nc' : type.toLowerCase()}${index % 3}`;
}

function formula(type: string, depth: number): fc.Arbitrary<string> {
  const leaves = fc.nat(2).map((index) => leaf(type, index));
  if (depth === 0 || type === 'C') return leaves;
  const calls = fc.constantFrom(...FORMS[type]!).chain((form) => {
    const parts = fc.tuple(...[...form.matchAll(/#([A-Z])/g)].map((match) => formula(match[1]!, depth - 1)));
    return parts.map((operands) => {
      let next = 0;
      return form.replace(/#[A-Z]/g, () => operands[next++]!);
    });
  });
  return fc.oneof(leaves, { weight: 3, arbitrary: calls });
}

const anyFormula = fc.constantFrom(...'NTDB').chain((type) => formula(type, 3));

it('gives the same on both paths for every operation', () => {
  const programs = Object.values(FORMS)
    .flat()
    .map((form) => {
      let next = 0;
      const text = form.replace(/#([A-Z])/g, (_, type) => leaf(type, next++));
      return { text, paths: [compile(text, fast), compile(text, slow)] as const };
    });
  const property = fc.property(fields, (values) => {
    const on = (path: 0 | 1) => programs.map(({ text, paths }) => `${text}: ${paths[path](values)}`);
    expect(on(0)).toEqual(on(1));
  });
  fc.assert(property, runs(400));
}, 600_000);

it('gives the same on both paths for random formulas', () => {
  const property = fc.property(anyFormula, fields, (text, values) => {
    expect(compile(text, fast)(values)).toBe(compile(text, slow)(values));
  });
  fc.assert(property, runs(500));
}, 600_000);

it('rounds a quotient as it would round the value of that quotient', () => {
  const fused = compile('ROUND(n0 / n1, nc0)', fast);
  const apart = compile('ROUND(COALESCE(n0 / n1), nc0)', slow);
  const property = fc.property(VALUES.Numeric, VALUES.Numeric, count, (n0, n1, nc0) => {
    expect(fused({ n0, n1, nc0 })).toBe(apart({ n0, n1, nc0 }));
  });
  fc.assert(property, runs(500));
}, 600_000);

it('answers a damaged formula with a result or a fault inside it, never a crash', () => {
  const examples = [...FUNCTIONS.values()].map(({ example }) => example[0]);
  const pieces = fc.constantFrom(
    '',
    ...`()[]{}<>|,'"$@&=-.0 𠮷`,
    "''",
    'NOT ',
    ' IN ',
    '99999999999999999999',
    'd0',
    'b0',
  );
  const edits = fc.array(fc.tuple(fc.nat(200), fc.nat(4), pieces), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    fc.oneof(anyFormula, fc.constantFrom(...examples)),
    edits,
    fields,
    (text, changes, values) => {
      const characters = [...text];
      for (const [at, removed, piece] of changes) characters.splice(at % (characters.length + 1), removed, ...piece);
      try {
        compile(characters.join(''), fast)(values);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        const { start, length } = error.details.span!;
        expect(start + length).toBeLessThanOrEqual(characters.length);
      }
    },
  );
  fc.assert(property, runs(1000));
}, 600_000);
