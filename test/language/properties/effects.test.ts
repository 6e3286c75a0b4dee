// No property is ignored. The cases come from the schema, so a new property or format fails here until it has an
// effect or a message on every element, in every format and in both directions. Set
// FLATWRIGHT_ALL_PROPERTIES=1 after a change to applicability.ts: that also proves each warning true.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { propertiesOf } from '../../../schemas/vocabulary.mjs';
import { Machine } from '../../../src/vm/machine';
import { casesOf, ELEMENTS, FORMATS } from './cases';
import { messagesOf, outcomeOf, probe } from './probes';

/** A short run tries a field's property on one type in each format, and takes a warning at its word. */
const IS_LONG = process.env.FLATWRIGHT_ALL_PROPERTIES !== undefined;
const TYPES = ['Char', 'Numeric', 'Date', 'Boolean'];

// Only the long run compares the fast path with the slow one, so only it needs each template compiled.
const { warmUp } = Machine;
beforeAll(() => void (Machine.warmUp = IS_LONG ? 0 : Infinity));
afterAll(() => void (Machine.warmUp = warmUp));

function isChosen({ element, place }) {
  return IS_LONG || element !== 'field' || place.type === TYPES[FORMATS.indexOf(place.format) % TYPES.length];
}

/** What is wrong with a case, if anything. */
async function faultOf({ title, name, place, without, variants }) {
  const plain = await probe(place, without);
  const known = await messagesOf(plain);
  // What it needs beside it is refused here, and that is a case of its own.
  if (known.some(({ severity }) => severity === 'error')) return undefined;
  for (const variant of variants) {
    const given = await probe(place, variant);
    const messages = await messagesOf(given);
    const hasEffect = async () => (await outcomeOf(given)).result !== (await outcomeOf(plain)).result;
    const isUnused = messages.some(({ message }) => message.startsWith(`${name} has no effect`));
    const isRefused = messages.some(({ severity }) => severity === 'error');
    if (isUnused && !isRefused && IS_LONG && (await hasEffect()))
      return `${title}: has an effect, and is said to have none`;
    if (messages.some(({ message }) => !known.some((other) => other.message === message))) return undefined;
    if (!(await hasEffect())) continue;
    if (!IS_LONG) return undefined;
    const [fast, slow] = [await outcomeOf(given), await outcomeOf(given, { fastPath: false })];
    return slow.result === fast.result ? undefined : `${title}: the fast path differs`;
  }
  return `${title}: no effect, and no message`;
}

async function faultsOf(cases) {
  const faults = [];
  for (const each of cases) faults.push(await faultOf(each));
  return faults.filter(Boolean);
}

describe.each(FORMATS)('%s', (format) => {
  test.each(ELEMENTS.flatMap((element) => ['input', 'output'].map((direction) => [element, direction])))(
    'each property of %s on an %s has its effect, or gets a message',
    async (element, direction) =>
      expect(await faultsOf(casesOf(element, format, direction).filter(isChosen))).toEqual([]),
    300_000,
  );
});

test('a property that does nothing is found', async () => {
  // `name` changes no result, so it stands in for a property that the engine has forgotten.
  const [forgotten] = casesOf('section', 'fixed', 'input', [['rest', { enum: ['ignore'] }]]);
  const variants = [{ section: { name: 'x' } }];
  expect(await faultsOf([{ ...forgotten, variants }])).toEqual(['rest: no effect, and no message']);
});

const declaring = (declaration, formula, root = '') => ({
  input: 'a\n',
  xml: `<setting ${root}>${declaration}<input format="delimited"><section code="row" isdetail="true"><field code="A"/></section></input>
    <output format="jsonl"><section each="row"><field code="V" formula="${formula}"/></section></output></setting>`,
});
const parameter = (properties) => declaring(`<param code="P" ${properties}/>`, 'param|P');
const lookup = (properties, entry = 'key="a" value="b"') =>
  declaring(`<lookup code="L" ${properties}><entry ${entry}/></lookup>`, "LOOKUP('L', A, '-')");

/** The elements outside layouts: each property's template without it, and with it. */
const DECLARATIONS = {
  'setting ver': [declaring('', 'A'), declaring('', 'A', 'ver="9.0"')],
  'setting zone': [declaring('', "TEXT(NOW(), 'HH')"), declaring('', "TEXT(NOW(), 'HH')", 'zone="Nowhere/Land"')],
  'param type': [parameter('default="1"'), parameter('default="1" type="Numeric"')],
  'param format': [parameter('default="1"'), parameter('default="1" format="0.0"')],
  'param accept': [parameter('default="1" type="Numeric"'), parameter('default="1" type="Numeric" accept="0,"')],
  'param default': [parameter('default="1"'), parameter('default="2"')],
  'param counter': [parameter('default="A"'), parameter('default="A" counter="daily"')],
  'param max': [parameter('default="1"'), parameter('default="1" max="9"')],
  'lookup file': [lookup(''), lookup('file="none.csv"')],
  'lookup key': [lookup(''), lookup('key="K"')],
  'lookup value': [lookup(''), lookup('value="V"')],
  'entry key': [lookup(''), lookup('', 'key="z" value="b"')],
  'entry value': [lookup(''), lookup('', 'key="a" value="z"')],
};

test.each(
  ['setting', 'param', 'lookup', 'entry']
    .flatMap((element) => propertiesOf(element).map(([name]) => `${element} ${name}`))
    .filter((title) => !/ (code|name|remarks|allow)$/.test(title)),
)('%s has its effect, or gets a message', async (title) => {
  expect(Object.keys(DECLARATIONS)).toContain(title);
  const [before, after] = await Promise.all(DECLARATIONS[title].map((each) => outcomeOf(each)));
  expect(before.messages).toEqual([]);
  expect(after).not.toEqual(before);
});
