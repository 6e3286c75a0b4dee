// docs/joins.md. The model knows one further input, of one section. For the main input, each of its fields is one more
// of the section that `on` names, and so is `MATCHED`.
import { evaluate, ownContext } from './evaluate.mjs';
import { isSameKey } from './functions.mjs';
import { attempt, readFile } from './read.mjs';
import { flatten } from './tree.mjs';
import { fail } from './values.mjs';

/** Reads the further input, and gives each main record its `partner`. It returns the further file. */
export function joinTo(file, further, text, faults) {
  const own = [];
  const { file: partners } = readFile(further, text, own);
  if (own.length > 0) fail('the further input has a fault');
  const keyOf = (partner) => evaluate(further.key, ownContext(partner));
  const withKey = (key) => partners.children.filter((partner) => isSameKey(keyOf(partner), key));
  if (partners.children.some((partner) => withKey(keyOf(partner)).length > 1)) fail('a key stands twice');
  for (const record of flatten(file).filter(({ node }) => node === further.host)) {
    const problems = [];
    attempt(problems, record, () => {
      [record.partner] = withKey(evaluate(further.on, ownContext(record)));
      if (!record.partner && further.unmatched !== 'blank') fail('it has no partner');
    });
    record.isUnjoined = problems.length > 0;
    faults.push(...problems.filter(({ isUnreadable }) => !isUnreadable));
  }
  return partners;
}

/** Only a record that is not rejected counts. */
export function markMatched(partners, kept) {
  const { matched } = partners.node;
  for (const item of partners.children)
    item.values.set(
      matched,
      kept.some(({ partner }) => partner === item),
    );
}

/** What the receipt says of the further input. */
export function countsOf({ node, children }) {
  const matched = children.filter(({ values }) => values.get(node.matched)).length;
  return { read: children.length, skipped: 0, matched, unmatched: children.length - matched };
}
