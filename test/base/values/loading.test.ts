import { compileFunction } from 'node:vm';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';

/** The libraries that a bundle of these modules asks for while it runs the statements. */
function librariesUsedBy(statements: string) {
  const contents = `
    import { createCodec } from './codec';
    import { findEncoding } from './encoding';
    import { add, divide } from './exact';
    import { addMonths } from './moment';
    import { compileRegularExpression } from './regular-expression';
    const number = createCodec({ type: 'Numeric', format: '#,##0.00', limits: { digits: 99 } });
    const date = createCodec({ type: 'Date', format: 'DD-MMM-YY' });
    ${statements}`;
  const stdin = { contents, resolveDir: 'src/base/values' };
  const { outputFiles } = buildSync({ stdin, bundle: true, packages: 'external', platform: 'node', write: false });
  const names: string[] = [];
  compileFunction(outputFiles[0].text, ['require'])((name: string) => names.push(name) && require(name));
  return names;
}

test('ordinary work loads no library', () => {
  const statements = `
    number.format(add(number.parse('1.005'), number.parse('(2)')));
    date.format(date.parse('31-Jan-24'));
    for (const name of ['UTF-8', 'UTF-16', 'latin1', 'cp1252', 'IBM-1047']) findEncoding(name).encode('é');
    compileRegularExpression('[0-9]{5}').matchesWhole('12345');`;
  expect(librariesUsedBy(statements)).toEqual([]);
});

test('each library loads on first use', () => {
  const statements = `
    divide(number.parse('1'), number.parse('3'));
    addMonths(date.parse('31-Jan-24'), 1);
    findEncoding('cp850');
    compileRegularExpression('(a+)+');`;
  expect(librariesUsedBy(statements)).toEqual(['decimal.js', 'luxon', 'iconv-lite', 're2js']);
});
