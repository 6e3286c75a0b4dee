// A further input that the entries or the batches are joined to, and the lists of its records.
import { element } from '../xml.mjs';
import { valueFor } from './data.mjs';
import { keyOn } from './formulas.mjs';

const field = (code, type) => element('field', { code, type });

/** Gives its `layout` and its `text`. */
export function furtherInput(random, host, mayFail) {
  const mustMatch = mayFail && random.chance(0.3);
  const hasRank = !mustMatch && random.chance(0.3);
  const keys = ['', 'z', 'b', 'a', 'é', 'c']
    .flatMap((key) => (hasRank ? ['1', '2.00', '10'] : ['1']).map((rank) => `${key},${rank}`))
    .filter(() => random.chance(mustMatch ? 0.95 : 0.7));
  const attributes = {
    code: 'partners',
    format: 'delimited',
    delimiter: ',',
    key: hasRank ? 'partner|Key3, partner|Rank3' : 'partner|Key3',
    on: hasRank ? `${host}|Key, ${host}|Rank` : `${host}|Key`,
    unmatched: !mustMatch && 'blank',
  };
  const fields = [field('Key3', 'Char'), field('Rank3', 'Numeric'), field('Key4', 'Char'), field('Amount4', 'Numeric')];
  return {
    layout: element('input', attributes, element('section', { code: 'partner', isdetail: true }, fields)),
    text: keys.map((key) => `${key},${valueFor(random, 'Key')},${valueFor(random, 'Amount')}\n`).join(''),
  };
}

const levelOf = (partner, groups = []) => ({ within: [partner], here: partner, groups, isUnderTotal: true });

/** A section for the partners that are matched, for those that are not, or for all. */
export function partnerRows(output, partner, groups) {
  const rows = output.eachSection(levelOf(partner, groups), partner);
  const when = output.random.maybe(0.6, ['MATCHED(partner)', 'NOT MATCHED(partner)']);
  return element('section', { ...rows.attributes, ...(when && { when }) }, rows.children);
}

/** An output of nothing but the partners. */
export function partnerList(output, partner) {
  const { random, code, style } = output;
  const key = () => keyOn(random, partner, {});
  output.fileTotals = [partner];
  const group = () => {
    const level = levelOf(partner, ['byPartner']);
    const rows = partnerRows(output, partner, level.groups);
    const trailer = output.section(level, { details: [rows], isLast: true });
    return element('group', { code: 'byPartner', by: key() }, rows, trailer);
  };
  const attributes = { code, ...style, sort: random.chance(0.5) && key() };
  return element('output', attributes, random.chance(0.5) ? group() : partnerRows(output, partner));
}
