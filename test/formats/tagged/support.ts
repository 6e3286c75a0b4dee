import { expect, test } from 'vitest';
import { renderDiagnostics } from '../../../src/base/diagnostics/render';
import { input, output, section, setting } from '../../engine/mapping/build';
import { converted, run } from '../../engine/mapping/run';

export const SEGMENTS = `format="delimited" delimiter="+" newline="'" release="?" trailing="omit"`;
export const FIXED = 'format="fixed"';

export const parts = (delimiter, ...fields) =>
  section('x', ...fields)
    .replace(/^<section[^>]*>/, `<fields delimiter="${delimiter}">`)
    .replace(/section>$/, 'fields>');

/** From one kind of record to CSV with these fields, and back. */
export const reading = (attributes, fields, ...columns) =>
  setting(input(section('in*', ...fields), attributes), output(section('out*', ...columns)));
export const writing = (attributes, fields, ...columns) =>
  setting(input(section('in*', ...columns)), output(section('out*', ...fields), attributes));

/** Cases of `[name, template, input, output]`; or with a pattern in place of the output, what its refusal says. */
export function gives(cases) {
  test.each(cases.map(([name, ...rest]) => [name, rest]))('%s', async (_, [template, text, expected, options]) => {
    if (typeof expected === 'string') return expect((await converted(template, text, options)).text).toBe(expected);
    expect(renderDiagnostics((await run(template, text, options)).faults ?? [])).toMatch(expected);
  });
}
