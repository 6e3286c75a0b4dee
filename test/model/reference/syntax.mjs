// docs/formulas.md, "Syntax". An expression is `{ constant }`, `{ name, part, index }` for a reference, `{ written }`
// for `@Code`, or `{ call, operands }`, where an operator is a call too.
import { Exact } from './values.mjs';

const TOKEN = /'(?:[^']|'')*'|\d+(?:\.\d+)?|\w+|<>|<=|>=|\S/g;

/** From the loosest to the tightest. */
const LEVELS = [['OR'], ['AND'], ['NOT'], ['=', '<>', '<', '<=', '>', '>=', 'IN'], ['&'], ['+', '-'], ['*', '/']];

/** The formulas of a comma-separated list. Each may be marked `isDescending`. */
export function parseFormulas(text) {
  const tokens = text.match(TOKEN);
  const accept = (token) => tokens[0] === token && tokens.shift();

  function list(end) {
    const expressions = [];
    while (tokens.length > 0 && !accept(end)) {
      expressions.push({ ...operation(0), ...(accept('DESC') && { isDescending: true }) });
      accept(',');
    }
    return expressions;
  }

  function operation(level) {
    if (level === LEVELS.length) return operand();
    if (LEVELS[level][0] === 'NOT' && accept('NOT')) return { call: 'NOT', operands: [operation(level)] };
    let left = operation(level + 1);
    while (LEVELS[level].includes(tokens[0])) {
      const call = tokens.shift();
      left = { call, operands: [left, ...(call === 'IN' && accept('(') ? list(')') : [operation(level + 1)])] };
    }
    return left;
  }

  function operand() {
    const token = tokens.shift();
    if (token === '(') return list(')')[0];
    if (token === '-') return { call: 'NEGATE', operands: [operand()] };
    if (token === '@') return { written: tokens.shift() };
    if (token === 'TRUE' || token === 'FALSE') return { constant: token === 'TRUE' };
    if (token[0] === "'") return { constant: token.slice(1, -1).replaceAll("''", "'") || null };
    if (/^\d/.test(token)) return { constant: new Exact(token) };
    if (accept('(')) return { call: token, operands: list(')') };
    const reference = accept('|') ? { part: token, name: tokens.shift() } : { name: token };
    return accept('[') ? { ...reference, index: list(']')[0] } : reference;
  }

  return list();
}
