// An input layout: a flat list, or batches within a file, with headers, trailers, controls, repeats and derived fields.
import { element } from '../xml.mjs';
import { fieldStyle, fileStyle } from './styles.mjs';

/** A field's code, less any digits, says what data it holds: see `VALUES` in data.mjs. */
const KINDS = {
  Key: { type: 'Char', size: 4 },
  Name: { type: 'Char', size: 14 },
  Rank: { type: 'Numeric', size: 9 },
  Amount: { type: 'Numeric', size: 36 },
  Day: { type: 'Date', size: 11 },
  Stamp: { type: 'Date', size: 25 },
  Flag: { type: 'Boolean', size: 5 },
};

export function inputLayout(random, { isJoined }) {
  const style = fileStyle(random);
  const isFixed = style.format === 'fixed';
  const marks = [...'ABCDEFGHIJKLMNOP'];

  const skipping = { skipwhen: random.maybe(0.12, ["LEFT(LINE(), 4) = 'PAGE'"]) };

  function field(code, more) {
    const { type, size } = KINDS[code.replace(/\d+$/, '')];
    const checks = {
      Key: { values: random.maybe(0.3, ['a,b,c,é']), required: random.chance(0.1) },
      Day: { accept: random.maybe(0.2, ['YYYY/MM/DD', 'YYYY/MM/DD|DD/MM/YYYY']) },
      Amount: { default: random.maybe(0.1, ['0']), invalid: random.maybe(0.05, ['blank']) },
    }[code];
    const marker = type !== 'Boolean' && random.maybe(0.05, ['NULL']);
    const attributes = { code, type, size: isFixed && size, ...fieldStyle(random, type, isFixed), null: marker };
    return element('field', { ...attributes, ...checks, ...more });
  }

  function repeats(code) {
    const repeat = random.pick(['2', 'Count', '*'].slice(0, isFixed ? 2 : 3));
    const derived = random.chance(0.3) && element('field', { code: 'Share', formula: `${code}|Amount1 * INDEX()` });
    return [
      repeat === 'Count' && element('field', { code: 'Count', type: 'Numeric', size: isFixed && 1 }),
      random.chance(0.7)
        ? element('fields', { code: `${code}Item`, repeat }, field('Key1'), field('Amount1'), derived)
        : field('Amount1', { repeat }),
    ];
  }

  function derived(code, isDetail) {
    const formula = random.pick([
      `${code}|Amount * ${code}|Rank`,
      `ROUND(${code}|Amount / 3, 2)`,
      `${code}|Amount / ${code}|Rank`,
      `IF(${code}|Key = 'a', -${code}|Amount, ${code}|Amount)`,
      `RUNNINGSUM(${code}|Amount)`,
      `SUM(${code}|Amount) - ${code}|Amount`,
      ...(random.hasAdditions && isDetail ? [`${code}|Amount - PREVIOUS(${code}|Amount)`] : []),
      ...(isJoined && code === 'entry' ? Array(3).fill('entry|Rank * partner|Amount4') : []),
    ]);
    return element('field', { code: 'Net', formula });
  }

  const mark = () => element('field', { code: 'Mark', size: isFixed && 1, identifier: marks.shift() });

  function section(code, attributes, { isMarked = true, mayRepeat = isMarked } = {}) {
    const assert = random.maybe(0.08, [`${code}|Rank <> 3`]);
    return element(
      'section',
      { code, ...attributes },
      isMarked && mark(),
      [field('Key'), field('Rank', { assert: attributes.isdetail && assert }), field('Amount')],
      ['Name', 'Day', 'Flag']
        .filter(() => random.chance(0.45))
        .map((name) =>
          field(name, {
            fill: attributes.isdetail && name !== 'Day' && name !== 'Flag' && random.maybe(0.4, ['down']),
          }),
        ),
      random.adds(0.3) && field('Stamp', { format: undefined }),
      random.chance(0.1) && mayRepeat && field('Amount2', { when: `${code}|Key = 'a'` }),
      random.chance(0.25) && derived(code, attributes.isdetail),
      attributes.isdetail && mayRepeat && random.chance(0.25) && repeats(code),
    );
  }

  function trailer(code, detail) {
    const formulas = [
      `SUM(${detail}|Amount)`,
      `COUNT(${detail})`,
      `SUM(${detail}|Amount, ${detail}|Key = 'a')`,
      `MAX(${detail}|Rank)`,
      'RECORDS()',
    ];
    const control = (index) =>
      element('field', { code: `Check${index}`, type: 'Numeric', size: isFixed && 40, control: random.pick(formulas) });
    return element('section', { code }, mark(), field('Amount'), random.several(0, 2, control));
  }

  const detail = (code) => section(code, { isdetail: true });
  const group = (code, attributes, ...children) => element('group', { code, isdetail: true, ...attributes }, children);

  const entries = () =>
    random.branch(
      [5, () => [detail('entry')]],
      [2, () => [detail('entry'), detail('credit')]],
      [2, () => [group('payment', {}, section('entry', {}), detail('note'))]],
      [1, () => [group('either', { choice: true }, section('entry', {}), section('credit', {}))]],
    );

  const batch = () =>
    group(
      'batch',
      { reject: random.maybe(0.15, ['whole']) },
      section('head', {}),
      entries(),
      random.chance(0.7) && trailer('close', 'entry'),
    );

  if (random.chance(0.2)) {
    const headings = !isFixed && random.chance(0.5);
    const row = section('entry', { isdetail: true }, { isMarked: false, mayRepeat: !headings });
    return element('input', { ...style, ...skipping, headings, comment: '#' }, row);
  }
  return element(
    'input',
    { ...style, ...skipping, unknown: random.maybe(0.12, ['skip']), comment: '#' },
    random.chance(0.4) && section('header', { min: random.maybe(0.2, [0]) }),
    random.chance(0.65) ? batch() : entries(),
    random.chance(0.4) && trailer('trailer', 'entry'),
  );
}
