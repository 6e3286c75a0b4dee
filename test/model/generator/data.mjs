// A file for an input layout. Keys come from small sets, so that runs form and values come back.
import { evaluate, isDerived, ownContext } from '../reference/evaluate.mjs';
import { readDate } from '../reference/fields.mjs';
import { addItem, flatten, isRecord, streamsOf } from '../reference/tree.mjs';
import { Exact, Instant, whole } from '../reference/values.mjs';
import { setField, textOfFile, writeControls } from '../reference/write.mjs';

const NAMES = ['Ada', 'bo', 'Zoë Ng', 'Łódź', 'a,b', 'say "hi"', 'x;y|z', '😀 ok', 'ｚ', '12', '1,250.5', ' lead'];
const DAYS = ['2024-02-29', '2023-12-31', '2024-01-31', '2024-03-01', '1999-12-31', '2000-01-01'];
// The first three are one instant. The clocks of Berlin went forward within the hour after it.
const STAMPS = [
  '2024-03-31T00:30:00Z',
  '2024-03-31T02:30:00+02:00',
  '2024-03-30T19:00:00-05:30',
  '2024-03-31T01:30:00Z',
  '2024-03-31T01:30:00+02:00',
];

function amount(random) {
  const digits = random.branch(
    [14, () => `${random.between(0, 5000)}.${random.digits(2)}`],
    [3, () => random.pick(['0', '0.00', '1', '1.0', '2.5', '0.005', '1.005', '999.995', '1000'])],
    [2, () => `${random.between(0, 99)}.${random.digits(random.between(1, 5))}`],
    // Around 2^53 and 2^63, where machine integers end.
    [0.5, () => random.pick(['90071992547409.91', '9007199254740993', '92233720368547758.07'])],
    [0.5, () => `${random.digits(random.between(8, 20))}.${random.digits(2)}`],
  );
  return new Exact((random.chance(0.25) ? '-' : '') + digits);
}

const VALUES = {
  Key: (random) => random.pick(['a', 'a', 'a', 'b', 'b', 'c', 'é']),
  Name: (random) => random.pick(NAMES),
  Rank: (random) => new Exact(random.pick(['1', '1', '1', '2', '2', '2.0', '3', '0', '-1', '10'])),
  Amount: amount,
  Day: (random) => readDate(random.pick(DAYS)),
  Stamp: (random) => new Instant(random.pick(STAMPS)),
  Flag: (random) => random.chance(0.5),
  Count: (random) => whole(random.between(0, 3)),
};

export const valueFor = (random, code) => VALUES[code.replace(/\d+$/, '')](random);

/** Text that is wrong for a field, if any is. */
function badCell({ type, values, code }) {
  if (code === 'Count') return undefined;
  return { Numeric: '1x0', Date: '2026-02-30', Boolean: 'maybe', Char: values && 'Q' }[type];
}

function fillMembers(random, item) {
  for (const member of item.node.members) {
    if (isDerived(member) || (member.when && !evaluate(member.when, ownContext(item)))) continue;
    if (member.tag === 'fields') {
      const counted = [...item.values].find(([{ code }]) => code === member.repeat)?.[1];
      const count = member.repeat === '*' ? random.between(0, 3) : Number(String(counted ?? member.repeat));
      random.several(count, count, () => fillMembers(random, addItem(member, item)));
    } else if (member.identifier || member.control) {
      setField(item, member, member.identifier ?? null);
    } else {
      const mayBeEmpty = !member.required && !['Count', 'Rank'].includes(member.code);
      const value = mayBeEmpty && random.chance(0.1) ? null : valueFor(random, member.code);
      setField(item, member, member.assert && String(value) === '3' ? whole(4) : value);
    }
  }
}

function fill(random, item, most) {
  const add = (node) => (node.tag === 'group' ? fill : fillMembers)(random, addItem(node, item), most);
  if (item.node.choice) return add(random.pick(item.node.children));
  for (const stream of streamsOf(item.node)) {
    const [least, highest] = stream[0].repeats
      ? [random.chance(0.1) ? 0 : 1, most(stream[0])]
      : [stream[0].min ?? 1, 1];
    random.several(least, highest, () => add(random.pick(stream)));
  }
}

/** Writes some plain numbers as people do. */
function respell(random, item) {
  for (const [field, cell] of item.cells) {
    const day = field.accept && item.values.get(field);
    if (day && random.chance(0.5)) item.cells.set(field, day.toFormat('yyyy/MM/dd'));
    const [, minus, digits] = /^ *(-?)(\d+\.\d+)$/.exec(cell) ?? [];
    if (!digits || field.type !== 'Numeric' || field.sign || field.format || !random.chance(0.1)) continue;
    const spelling = random.pick(
      minus ? [`(${digits})`, `${digits}-`, `−${digits}`] : [`+${digits}`, `$${digits}`, `0${digits}`],
    );
    if (spelling.length <= (field.size || Infinity)) item.cells.set(field, spelling.padStart(field.size));
  }
}

/** Spoils one value of a record. Controls keep the value that it had. */
function spoil(random, record) {
  const item = random.pick(flatten(record));
  const field = random.pick([...item.cells.keys()].filter((each) => badCell(each) && !each.control));
  if (field) item.cells.set(field, field.assert ? '3' : badCell(field));
}

function withSkippedLines(random, { skipwhen, unknown }, text) {
  const kinds = [skipwhen && 'PAGE 2\n', unknown && 'Z,x\n'].filter(Boolean);
  return kinds.length === 0 ? text : text.replace(/\n/g, (end) => end + (random.chance(0.2) ? random.pick(kinds) : ''));
}

/** `badShare` of the details get a bad value, and the first of them more often. */
export function inputFile(random, layout, badShare) {
  const file = addItem(layout);
  const most = ({ code, depth }) => (code === 'note' ? 2 : code === 'batch' || depth > 1 ? 4 : 10);
  fill(random, file, most);
  writeControls(file);
  for (const item of flatten(file)) respell(random, item);
  const details = flatten(file).filter((item) => isRecord(item) && /entry|credit|note/.test(item.node.code));
  details.forEach((record, index) => random.chance(badShare * (index === 0 ? 3 : 1)) && spoil(random, record));
  return withSkippedLines(random, layout, textOfFile(file));
}
