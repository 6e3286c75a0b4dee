import { expect, test } from 'vitest';
import { runCases } from '../../../src/testing';
import { folderWith } from '../../node/run/fixtures';

const TEMPLATE = `<setting ver="1.0">
<lookup code="kinds">
  <entry key="A" value="alpha"/>
  <entry key="B" value="beta"/>
</lookup>
<input format="csv">
  <section code="item" isdetail="true"><field identifier="I"/><field code="Kind"/><field code="N" type="Numeric"/>
    <field code="Big" formula="IF(N > 100, 'y', 'n')"/></section>
  <section code="memo" isdetail="true"><field identifier="M"/></section>
</input>
<output format="csv" sort="item|N">
  <section code="top"><field code="Total" formula="SUM(item|N, item|N &lt; 50)"/></section>
  <section code="row" each="item" when="item|N &lt;> 7">
    <field code="Word" formula="LOOKUP('kinds', item|Kind, '?')"/>
    <field code="Code" formula="SWITCH(item|Kind, 'A', 1, 'B', 2)"/>
    <field code="Either" formula="COALESCE(item|Kind, item|Big)" default="none"/>
  </section>
</output>
</setting>`;

async function coverageOf(inputs, template = TEMPLATE, options = {}) {
  const files = inputs.map((input, index) => [`t.cases/${index}/input.csv`, input]);
  const folder = folderWith({ 't.xml': template, ...Object.fromEntries(files) });
  const report = await runCases(folder.root, { update: true, coverage: true, ...options });
  const [coverage] = report.coverage;
  return {
    ...coverage,
    passed: report.passed,
    lines: coverage.gaps.map(({ place, message }) => `${place.line} ${message}`),
  };
}

test('what no case reaches is listed with its line', async () => {
  const { lines, reached, total, percent } = await coverageOf(['I,A,1\n']);
  expect(lines).toEqual([
    '4 lookup kinds: the key "B" is never looked up',
    '8 item|Big: IF(N > 100, ...) is never true',
    '9 the section memo is never read',
    '12 top|Total: item|N < 50 is never false',
    '13 row: item|N <> 7 is never false',
    "14 row|Word: LOOKUP('kinds', ...) never falls back on '?'",
    "15 row|Code: SWITCH(item|Kind, ...) never meets 'B'",
    '15 row|Code: SWITCH(item|Kind, ...) never meets a value that it does not list',
    '16 row|Either: COALESCE never falls back on item|Big',
  ]);
  expect([reached, total, percent]).toEqual([8, 17, 47]);
});

test('cases add up, and a record that is filtered out reaches no formula of its section', async () => {
  const { lines } = await coverageOf(['I,A,1\nI,B,7\n', 'M\nI,,200\n']);
  expect(lines).toEqual([
    '4 lookup kinds: the key "B" is never looked up',
    "15 row|Code: SWITCH(item|Kind, ...) never meets 'B'",
  ]);
  expect(await coverageOf(['I,A,1\nI,B,7\nI,B,8\n', 'M\nI,,200\n'], TEMPLATE, { minCoverage: 100 })).toMatchObject({
    percent: 100,
    passed: true,
  });
});

test('the threshold decides', async () => {
  expect((await coverageOf(['I,A,1\n'], TEMPLATE, { minCoverage: 47 })).passed).toBe(true);
  expect((await coverageOf(['I,A,1\n'], TEMPLATE, { minCoverage: 47.1 })).passed).toBe(false);
});

test('a derived field of a repetition is followed to where it is used', async () => {
  const template = `<setting ver="1.0"><input format="fixed"><section code="a" isdetail="true">
    <fields code="Day" repeat="2"><field code="N" type="Numeric" size="1"/><field code="Sign" formula="IF(N > 0, '+', '0')"/></fields>
    </section></input><output format="csv"><section code="b" each="a|Day"><field code="Sign" source="a|Sign"/></section></output></setting>`;
  expect((await coverageOf(['12\n'], template)).lines).toEqual(['2 a|Sign: IF(N > 0, ...) is never false']);
  expect((await coverageOf(['10\n'], template)).lines).toEqual([]);
});
