// One seed gives one case: `{ template, input, options, megabytes, warmUp }`.
import { loadTemplate } from '../reference/template.mjs';
import { flatten } from '../reference/tree.mjs';
import { element, toXml } from '../xml.mjs';
import { inputFile } from './data.mjs';
import { inputLayout } from './input.mjs';
import { furtherInput, partnerList } from './joins.mjs';
import { Output } from './output.mjs';
import { Random } from './random.mjs';

const DECLARATIONS = [
  element('param', { code: 'Rate', type: 'Numeric', default: '1.075' }),
  element('param', { code: 'Today', type: 'Date', default: '2024-02-29' }),
  element(
    'lookup',
    { code: 'names' },
    Object.entries({ a: 'Alpha', b: 'Beta', é: 'Échelle' }).map(([key, value]) => element('entry', { key, value })),
  ),
];

const NEVER = 1e9;

const setting = (...layouts) => toXml(element('setting', { ver: '1.0' }, DECLARATIONS, layouts));

/** One case in eight may have joins, limits and the like. */
export const hasAdditions = (seed) => new Random(-seed).chance(0.125);

export function generate(seed) {
  const random = new Random(seed, hasAdditions(seed));
  const rejects = random.chance(0.5);
  // Without rejects bad data fails the run, which is worth comparing, but not often.
  const mayFail = random.chance(rejects ? 0.85 : 0.05);
  const isJoined = random.adds(0.4);
  const layout = inputLayout(random, { isJoined });
  const hosts = flatten(layout)
    .map(({ attributes }) => attributes.code)
    .filter((code) => ['entry', 'head'].includes(code));
  const further = isJoined ? furtherInput(random, random.pick([...hosts, 'entry']), mayFail) : undefined;
  const { input: nodes, further: partners } = loadTemplate(setting(layout, further?.layout));
  const partner = partners?.children[0];
  const codes = random.chance(isJoined ? 0.4 : 0.25) ? ['a', 'b', 'c'].slice(0, random.pick([2, 2, 3])) : [undefined];
  const outputs = codes.map((code) => new Output(random, nodes, { code, mayFail, partner }).layout());
  if (partner && codes[0] && random.chance(0.7))
    outputs.push(partnerList(new Output(random, partners, { code: 'p' }), partner));
  const isShared = outputs.every(({ attributes: { sort, split } }) => !sort && !split);
  const input = inputFile(random, nodes, mayFail ? random.pick([0.03, 0.1, 0.2]) : 0);
  const isSpread = [40, 80].includes(seed % 200) && input.split('\n').length > 3;
  return {
    template: setting(layout, further?.layout, ...outputs),
    input,
    // A file gets a second thread from 32 MB on, unless it is sorted.
    megabytes: isSpread ? (isShared && seed % 1000 < 100 ? 33 : 3) : 0,
    // Compiling costs more than all the rest of a case. With 40 the engine changes over within the file.
    warmUp: { 0: 0, 10: 40 }[seed % 20] ?? NEVER,
    options: { ...(further && { inputs: { partners: further.text } }), rejects },
  };
}
