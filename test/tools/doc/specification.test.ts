import { expect, test } from 'vitest';
import { specificationHtml, specificationMarkdown } from '../../../src/tools/doc';
import { workplace } from '../../apps/cli/command';
import { LAYOUTS } from '../sample/layouts';
import { planOf, rows } from '../sample/support';

const markdown = (template) => specificationMarkdown(planOf(template), 'Title');

test('a record is drawn on a ruler, with overlapping fields below', () => {
  const fields =
    '<field code="Kind" size="1"/><field code="Placed" start="3" size="10"/><field code="Year" start="3" size="6"/>';
  expect(markdown(rows('format="fixed"', fields))).toContain('1       10\n123456789012\n| [2 Placed]\n  [Year]\n');
});

test('a mapping shows positions, sources and controls, and leaves out what is never written', () => {
  const text = markdown('csv-to-nacha');
  expect(text).toMatch(/`Account` \| 13–29 \| 17 \| Text \| `row\\\|Account`/);
  expect(text).toContain('| `batchControl\\|EntryAddendaCount` | Equals `RECORDS() - 2` | Each `batch` |');
  expect(text).toContain('`Amount` | 30–39 | 10 | Number<br>2 implied decimals, unsigned, leading zeros |');
  expect(text).toContain('<br>Otherwise: the account number is blank | Each `payment` |');
  expect(text).toContain('### addenda');
  expect(text).not.toContain('### returnAddenda');
});

test('positions after a block of varying length count from its end', () => {
  expect(markdown(LAYOUTS['counted repeat'])).toMatch(/`Name` \| 1–12 after no. 2 \|/);
});

test("the template's text stays text", () => {
  const plan = planOf(
    rows(
      'format="fixed"',
      '<field code="&lt;script>" name="&quot;>&lt;img>" remarks="a|b *c* &lt;i>" size="12" pattern="`|x"/>',
    ),
  );
  const page = specificationHtml(plan, '</title><script>');
  expect(page).not.toMatch(/<script|<img|<\/title>.*<\/title>/);
  expect(page).toContain('<code>&#60;script&#62;</code>');
  expect(page).not.toMatch(/src=|url\(|href="[^#]/);
  expect(specificationMarkdown(plan, '')).toContain('Matches `` `\\|x ``<br>a\\|b \\*c\\* &lt;i&gt;');
});

test('the name of the output chooses the format', { timeout: 60_000 }, () => {
  const { stdout } = workplace().shell(
    'flatwright doc nacha -o spec.html && head -n 1 spec.html && flatwright doc t.xml --title Orders',
  );
  expect(stdout).toMatch(/^<!doctype html>\n# Orders\n/);
});
