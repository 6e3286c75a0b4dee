import { readdirSync, readFileSync } from 'node:fs';
import { draftTemplate } from '../../../src/tools/init/draft';
import { convert } from '../../../src/index';

export const TEMPLATES = `${__dirname}/../../../templates`;
export const shipped = (name: string) => readFileSync(`${TEMPLATES}/samples/${name}`);
export const LAYOUTS = readdirSync(TEMPLATES)
  .filter((file) => file.endsWith('.xml'))
  .map((file) => ({ name: file.slice(0, -4), content: readFileSync(`${TEMPLATES}/${file}`) }));

const sample = (name, content) => ({ name, bytes: Buffer.from(content), complete: true });

/** A draft, with what it makes of its own sample. */
export async function drafted(content, { like, ...options } = {}) {
  const draft = await draftTemplate(sample('in', content), { ...options, like: like && sample('like', like) });
  const { text, report } = await convert(draft.xml, Buffer.from(content));
  const sections = (nodes) => nodes.flatMap((node) => (node.kind === 'group' ? sections(node.children) : node));
  return { ...draft, text, report, input: draft.model.input, sections: sections(draft.model.input.children) };
}

const NAMES = ['Ada Okafor', 'Bo Li', 'Chiara Ng', 'Dmitri Volkonsky', 'Eve Adeyemi', 'Farid Haddad', 'Gita Rao'];
export const zeros = (number, size) => String(number).padStart(size, '0');

export function orders(count: number) {
  return Array.from({ length: count }, (_, index) => {
    const cents = 101 + ((index * 7919 + 4242) % 90_000);
    const [month, day] = [zeros(1 + ((index * 5) % 12), 2), zeros(1 + ((index * 11) % 28), 2)];
    return { id: index + 1, name: NAMES[index % NAMES.length], cents, amount: (cents / 100).toFixed(2), month, day };
  });
}

export const lines = (list) => `${list.join('\n')}\n`;
export const total = (list) => list.reduce((sum, { cents }) => sum + cents, 0);

/** A header, details, and a trailer with their count and sum. */
export function fixedOrders(count: number) {
  const list = orders(count);
  const details = list.map((o) => `D${zeros(o.id, 6)}${o.name.padEnd(20)}2026${o.month}${o.day}${zeros(o.cents, 9)}`);
  return lines(['HACME      20260131', ...details, `T${zeros(count, 8)}${zeros(total(list), 14)}`]);
}

export const csvOrders = (count: number) =>
  lines([
    'Id,Customer name,Placed,Amount',
    ...orders(count).map((o) => `${zeros(o.id, 4)},${o.name},${o.day}/${o.month}/2026,${o.amount}`),
  ]);
