// sample and mask, on layouts whose files hold more than their records.
import { createHmac } from 'node:crypto';
import { expect, test } from 'vitest';
import { writeMasked } from '../../../src/tools/mask';
import { collected, layout, planOf, recordsOf, rows, sampleOf, sourceOf, surroundings } from '../sample/support';

const STATEMENT = layout(
  `format="csv" headings="true" unknown="skip" skipwhen="LEFT(LINE(), 4) = 'PAGE'" locale="de"`,
  `<section code="head"><field identifier="Account"/><field code="No"/></section>
   <section code="row" isdetail="true">
     <field code="Kind" identifier="D"/><field code="Name" fill="down" aliases="Shop"/>
     <field code="Day" type="Date" format="D MMMM YYYY"/><field code="Work" column="5"/>
   </section>`,
);
const TYPED = rows(
  'format="fixed" tabs="8"',
  '<field code="Id" size="8"/><field code="Name" size="8"/><field code="N" size="2"/>',
);
const SPACED = rows('format="csv" delimiter="whitespace"', '<field code="Id"/><field code="Name" column="3"/>');

test.each([
  [
    STATEMENT,
    'Account,778\nKind,Shop,Day,Tel,Tel\nD,North,5 März 2026,1,2\nPAGE 2\nX,y\nD,,6 Mai 2026,3,4\n',
    /^Account,778\nKind,Shop,Day,Tel,Tel\nD,(?!North)\w{5},5 März 2026,1,2\nPAGE 2\nX,y\nD,,6 Mai 2026,3,4\n$/,
  ],
  [TYPED, '\fBo\tNorth\t02\r\n', /^\fBo {6}(?!North)\w{5} {3}02\r\n$/],
  [SPACED, ' 1\tx   North \n', /^ 1\tx {3}(?!North)\w{5} \n$/],
])('mask changes only the chosen field %#', async (given, input, expected) => {
  const digest = (message) => createHmac('sha256', 'key').update(message).digest();
  const options = { ...surroundings(), fields: ['Name'], digest };
  const bytes = await collected((write) => writeMasked(planOf(given), sourceOf(Buffer.from(input)), write, options));
  expect(bytes.toString()).toMatch(expected);
});

test.each([STATEMENT, TYPED, SPACED])('a sample reads back %#', async (given) => {
  const records = await recordsOf(given, await sampleOf(planOf(given), { records: 8 }));
  expect(records.filter(({ section, fields }) => section === 'row' && fields.Name).length).toBeGreaterThan(3);
});
