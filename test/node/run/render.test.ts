import { expect, it } from 'vitest';
import { renderDiagnostic } from '../../../src/base/diagnostics/render';

const base = { severity: 'error', code: 'x', message: 'wrong', place: { file: 'in.txt', line: 7, column: 2 } };
const excerptOf = (text, start, length) =>
  renderDiagnostic({ ...base, excerpt: { text, span: { start, length } } })
    .split('\n')
    .slice(1);

it('gives place, cause, evidence and fix', () => {
  const text = renderDiagnostic({
    ...base,
    field: 'detail|Placed',
    excerpt: { text: 'D20250229Ada', span: { start: 1, length: 8 } },
    count: 3,
    examples: [{ place: { file: 'in.txt', line: 9 }, value: '20250230' }],
    definedAt: { file: 'acme.xml', line: 14, column: 7 },
    hint: 'mend it',
  });
  expect(text.split('\n')).toEqual([
    'in.txt:7:2: detail|Placed: wrong',
    '  7 | D20250229Ada',
    '    |  ^^^^^^^^',
    '  3 times in all; also at',
    '    in.txt:9: "20250230"',
    '  defined at acme.xml:14:7',
    '  hint: mend it',
  ]);
});

it('names the severity, unless it is an error with a place', () => {
  expect(renderDiagnostic({ ...base, severity: 'warning' })).toBe('in.txt:7:2: warning: wrong');
  expect(renderDiagnostic({ ...base, place: undefined })).toBe('error: wrong');
});

it('spells out what a terminal would obey, and keeps the caret in place', () => {
  expect(excerptOf('\x1b[2J\t\u202eab', 6, 2)).toEqual(['  7 | ␛[2J␉<U+202E>ab', '    |              ^^']);
  expect(renderDiagnostic({ ...base, place: { file: 'a\x9b\n', line: 1 }, message: '\x07' })).toBe('a<U+009B>␊:1: ␇');
});

it('counts wide characters twice', () => {
  expect(excerptOf('山田x', 2, 1)).toEqual(['  7 | 山田x', '    |     ^']);
});

it('points past the end of a short line', () => {
  expect(excerptOf('ab', 4, 2)).toEqual(['  7 | ab', '    |     ^^']);
});

it('shows a window of a long line', () => {
  const [line, carets] = excerptOf(`${'a'.repeat(5000)}XY${'b'.repeat(5000)}`, 5000, 2);
  expect(line).toBe(`  7 | ...${'a'.repeat(30)}XY${'b'.repeat(68)}...`);
  expect(carets.indexOf('^^')).toBe(line.indexOf('XY'));
});
