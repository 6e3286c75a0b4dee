// How fields and files are written: the properties that change a value's text, and not what is written for what.
const ROUNDINGS = ['half-up', 'half-even', 'down', 'up', 'floor', 'ceiling'];
const SIGNS = ['leading', 'trailing', 'overpunch', 'leading-overpunch'];
export const NUMBER_PATTERNS = ['0.00', '#,##0.00', '0', '0.0##', '00000', '#,##0.00;(#,##0.00)', '$#,##0.00'];
export const DATE_PATTERNS = ['YYYYMMDD', 'MM/DD/YYYY', 'DD.MM.YY', 'YYYYDDD', 'DD-MMM-YYYY', 'YYMMDD'];

export const roundingOf = (random) => random.pick(ROUNDINGS);

export function fileStyle(random) {
  const newline = random.maybe(0.15, ['crlf']);
  if (random.chance(0.4)) return { format: 'fixed', newline };
  const delimiter = random.pick([',', ',', ',', 'semicolon', 'pipe', 'tab']);
  const decimal = delimiter === 'semicolon' ? random.pick([',', '.']) : undefined;
  return { format: 'delimited', delimiter, decimal, newline, quote: random.maybe(0.15, ['always', 'nonempty']) };
}

const STYLES = {
  Char: (random, isFixed) => ({
    align: isFixed && random.maybe(0.2, ['right', 'center']),
    pad: isFixed && random.maybe(0.1, ['*']),
  }),
  Numeric: (random, isFixed) => ({
    ...random.branch(
      [4, () => ({ pad: isFixed && random.maybe(0.3, ['0']), sign: random.maybe(0.15, ['leading', 'trailing']) })],
      [3, () => ({ scale: random.pick([2, 2, 0, 3, -1]), sign: random.maybe(0.6, SIGNS), pad: isFixed && '0' })],
      [2, () => ({ format: random.pick(NUMBER_PATTERNS), decimal: random.maybe(0.2, [',']) })],
    ),
  }),
  Date: (random) => ({ format: random.maybe(0.7, DATE_PATTERNS) }),
  Boolean: (random) => ({ format: random.maybe(0.6, ['Y/N', '1/0']) }),
};

export const fieldStyle = (random, type, isFixed) => STYLES[type](random, isFixed);
