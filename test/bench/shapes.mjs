// Templates and records that grow in one direction, each with its right output.
const many = (count, make, separator = '') => Array.from({ length: count }, (_, index) => make(index)).join(separator);
const number = (code, more = '') => `<field code="${code}" type="Numeric" ${more}/>`;
const detail = (code, fields) => `<section code="${code}" isdetail="true">${fields}</section>`;
const template = (from, to, input = 'format="csv"', output = 'format="csv"') =>
  `<setting ver="1.0"><input ${input}>${from}</input><output ${output}>${to}</output></setting>`;

function fields(count) {
  const section = detail(
    'row',
    many(count, (index) => `<field code="f${index}"/>`),
  );
  const record = `${many(count, String, ',')}\n`;
  return { template: template(section, section), input: record, output: record };
}

function totals(count) {
  const sums = many(count, (index) => `<field code="s${index}" formula="SUM(f${index})"/>`);
  const from = detail(
    'row',
    many(count, (index) => number(`f${index}`)),
  );
  const record = `${many(count, String, ',')}\n`;
  return {
    template: template(from, `<section code="end">${sums}</section>`, 'format="csv" headings="true"'),
    input: `${many(count, (index) => `f${index}`, ',')}\n${record}${record}`,
    output: `${many(count, (index) => 2 * index, ',')}\n`,
  };
}

function positions(count) {
  const section = detail(
    'row',
    many(count, (index) => `<field code="f${index}" size="1"/>`),
  );
  return {
    template: template(section, section, 'format="fixed"', 'format="jsonl"'),
    input: `${'x'.repeat(count)}\n`,
    output: `{${many(count, (index) => `"f${index}":"x"`, ',')}}\n`,
  };
}

function sections(count) {
  const from = many(count, (index) => detail(`s${index}`, `<field identifier="${index}"/>${number('A')}`));
  const to = many(count, (index) => `<section code="o${index}" each="s${index}"><field code="A"/></section>`);
  return { template: template(from, to), input: `0,1\n${count - 1},2\n`, output: '1\n2\n' };
}

/** Half of them are headers, and half trailers. */
function optional(count) {
  const some = (mark) =>
    many(
      count / 2,
      (index) => `<section code="${mark}${index}" min="0"><field identifier="${mark}${index}"/></section>`,
    );
  const from = some('h') + detail('row', `<field identifier="r"/>${number('A')}`) + some('t');
  const to = '<section code="out" each="row"><field code="A"/></section>';
  return { template: template(from, to), input: `h0\nh${count / 2 - 1}\nr,1\nt${count / 2 - 1}\n`, output: '1\n' };
}

function repetitions(count) {
  const to = '<section code="out" each="row|A"><field code="A"/><field formula="RECORD(SUM(A))"/></section>';
  return {
    template: template(detail('row', number('A', 'repeat="*"')), to),
    input: `${many(count, () => 2, ',')}\n`.repeat(10),
    output: `2,${2 * count}\n`.repeat(10 * count),
  };
}

function quotes(count) {
  const section = detail('row', '<field code="A"/>');
  const record = `"${'""'.repeat(count)}"\n`;
  return { template: template(section, section), input: record, output: record };
}

export const SHAPES = [
  { name: 'fields', size: 2000, make: fields },
  { name: 'totals', size: 2000, make: totals },
  { name: 'positions', size: 2000, make: positions },
  { name: 'sections', size: 500, make: sections },
  { name: 'optional', size: 500, make: optional },
  { name: 'repetitions', size: 9000, make: repetitions },
  { name: 'quotes', size: 750_000, make: quotes },
];
