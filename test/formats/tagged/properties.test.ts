// Values that are full of separators are written and read back. The bytes between are worked out here too.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { convert, DataError, loadTemplate } from '../../../src/index';
import { group, input, marked, output, section, setting } from '../../engine/mapping/build';
import { converted } from '../../engine/mapping/run';
import { runs } from '../../support/property';
import { FIXED, parts, SEGMENTS } from './support';

const MARKS = [...":+?'^*~|>\\!"];
const JSON_LINES = 'format="jsonl"';
const text = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 6 });
const value = text([...MARKS, ...'aé1,"']);
const linesOf = (records) =>
  records.map((record) => `${JSON.stringify(record, (_, each) => (each === '' ? null : each))}\n`).join('');
const withoutEnd = (list) => list.slice(0, list.findLastIndex((each) => each !== '') + 1);

const DECLARED = { Component: ':', Repetition: '^', Element: '+', Release: '?', Terminator: "'" };
const declaration = (fill) =>
  marked('UNA', ...Object.entries(DECLARED).map(([code, own]) => `${code} declares="${own}"${fill(code)}`));
const FIELDS = ['A', parts(':', 'B', 'C'), parts('^', parts(':', 'D', 'E'), 'F'), 'G'];
const CODES = [...'ABCDEFG'];

test('segments under any separators, broken into lines anywhere', async () => {
  const plain = (head) => section(head, ...Object.keys(DECLARED), ...CODES);
  const writer = await loadTemplate(
    setting(
      input(plain('in*'), JSON_LINES),
      output(
        group(
          'all each="in"',
          declaration(() => ''),
          marked('SEG', ...FIELDS),
        ),
        SEGMENTS,
      ),
    ),
  );
  const reader = setting(
    input(
      group(
        'all*',
        declaration(() => ''),
        marked('SEG', ...FIELDS),
      ),
      SEGMENTS,
    ),
    output(plain('out each="all"'), JSON_LINES),
  );
  const loaded = await loadTemplate(reader);
  const record = fc.tuple(
    fc.shuffledSubarray(MARKS, { minLength: 5, maxLength: 5 }),
    fc.array(value, { minLength: 7, maxLength: 7 }),
  );
  let tried = 0;
  const property = fc.asyncProperty(
    fc.array(record, { minLength: 1, maxLength: 4 }),
    fc.integer({ min: 1, max: 80 }),
    async (records, width) => {
      const given = linesOf(
        records.map((each) =>
          Object.fromEntries([...Object.keys(DECLARED), ...CODES].map((code, index) => [code, each.flat()[index]])),
        ),
      );
      const expected = records.map(([marks, values]) => {
        const [component, repetition, element, release, terminator] = marks;
        const [a, b, c, d, e, f, g] = values.map((each) =>
          [...each].map((one) => (marks.includes(one) ? release + one : one)).join(''),
        );
        const join = (separator, ...list) => withoutEnd(list).join(separator);
        return `UNA${marks.join('')}${join(element, 'SEG', a, join(component, b, c), join(repetition, join(component, d, e), f), g)}${terminator}`;
      });
      for (const fastPath of [true, false])
        expect((await convert(writer, given, { fastPath })).text).toBe(expected.join(''));
      const broken = expected.join('').replace(new RegExp(`.{${width}}`, 'gu'), '$&\r\n');
      // Now and then in every way: in small chunks, on the slow path and on threads.
      expect((await (tried++ % 25 === 0 ? converted(reader, broken) : convert(loaded, broken))).text).toBe(given);
    },
  );
  await fc.assert(property, runs(200));
});

test.each([
  ['segments with no release character', SEGMENTS.replace(' release="?"', ''), FIELDS, /[:+^']/],
  [
    'rows with qualifiers',
    'format="delimited" delimiter="," trailing="omit"',
    ['Tag value="x"', 'A', parts(':', 'B', 'C'), 'D', 'E', 'F', 'G'],
    undefined,
  ],
  ['held sizes', FIXED, CODES.flatMap((code) => [`#N${code} size="1"`, `${code} size="N${code}"`]), /^$/],
  [
    'lines that may look like records',
    `${FIXED} starts="^[:+]S" wrap="4"`,
    ['Tag identifier=":S"', 'A size="*"'],
    /^$/,
  ],
])('%s are read back, or refused', async (name, attributes, fields, refused) => {
  const codes = CODES.filter((code) => section('x', ...fields).includes(`"${code}"`));
  const own = name.startsWith('segments') ? ['Tag identifier="SEG"', ...fields] : fields;
  const writer = await loadTemplate(
    setting(input(section('in*', ...codes), JSON_LINES), output(section('out*', ...own), attributes)),
  );
  const reader = await loadTemplate(
    setting(input(section('in*', ...own), attributes), output(section('out*', ...codes), JSON_LINES)),
  );
  const values =
    codes.length > 1 ? fc.oneof(value, text('a*~?é')) : fc.array(text(':+Sa')).map((each) => each.join(''));
  const property = fc.asyncProperty(
    fc.record(Object.fromEntries(codes.map((code) => [code, values]))),
    async (record) => {
      const given = linesOf([record]);
      const written = await convert(writer, given).catch((error) => error);
      const isRefused = refused
        ? Object.values(record).some((each) => each && refused.test(each))
        : (record.B + record.C).includes(':');
      expect(written instanceof DataError).toBe(isRefused);
      if (!isRefused) expect((await convert(reader, written.text)).text).toBe(given);
    },
  );
  await fc.assert(property, runs(200));
});
