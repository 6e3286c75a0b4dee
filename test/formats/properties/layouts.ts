// Random layouts, each with records that it can hold.
import fc from 'fast-check';

/** `fields` are in tagged JSON, already spelt, so that no number passes through a float. */
interface Drawn {
  properties: Record<string, unknown>;
  value: fc.Arbitrary<string>;
}

const maybe = (...values) => fc.constantFrom(undefined, ...values);

function decimal(units: bigint, scale: number) {
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, '0');
  return `${units < 0n ? '-' : ''}${scale > 0 ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}

function numbers(digits: number, scale: number, signed = true) {
  const most = 10n ** BigInt(digits) - 1n;
  return fc.bigInt(signed ? -most : 0n, most).map((units) => decimal(units, scale));
}

function textField({ format, encoding, qualifier, newline }): fc.Arbitrary<Drawn> {
  const quotes = format !== 'fixed' && qualifier !== 'none' && newline !== 'rdw';
  const wide = /^utf|^$/.test(encoding ?? '') ? ['é', '漢', '😀'] : ['é'];
  const characters = [...'aZ09 -./\\#', ...wide, ...(quotes ? [...'",;|\t\'~:\n', '\r\n'] : [])];
  const text = fc.array(fc.constantFrom(...characters), { maxLength: 6 }).map((parts) => parts.join('').trim());
  return fc
    .record({ align: maybe('right', 'center'), quote: quotes ? maybe('always', 'nonempty') : maybe() })
    .map((style) => ({
      properties: { ...style, size: 24 },
      value: text.map((each) => JSON.stringify(each || null)),
    }));
}

function numberField({ format, qualifier }): fc.Arbitrary<Drawn> {
  const spelt = format === 'fixed' || format === 'delimited';
  const separated = format === 'fixed' || qualifier !== 'none';
  const styles = (scale) => [
    {},
    ...(spelt
      ? ['leading', 'trailing', 'overpunch', 'leading-overpunch', 'none'].map((sign) => ({ sign, scale, pad: '0' }))
      : []),
    ...(spelt && separated ? ['.', ','] : []).flatMap((mark) => {
      const pattern = `#,##0${scale > 0 ? `.${'0'.repeat(scale)}` : ''}`;
      const separators = { decimal: mark, grouping: mark === '.' ? ',' : '.' };
      return [pattern, `${pattern};(${pattern})`].map((each) => ({ format: each, ...separators }));
    }),
  ];
  // A sheet keeps a number's value, not its trailing zeros.
  const scales = format === 'xlsx' ? fc.constant(0) : fc.nat(4);
  return fc.tuple(fc.constantFrom(5, 15, 19, 30), scales, fc.nat()).map(([digits, scale, pick]) => {
    const style = styles(scale)[pick % styles(scale).length];
    return {
      properties: { type: 'Numeric', size: 2 * digits + 4, ...style },
      value: numbers(digits, scale, style.sign !== 'none'),
    };
  });
}

const binaryField: fc.Arbitrary<Drawn> = fc
  .tuple(
    fc.constantFrom(['packed', 3, 5], ['packed', 10, 19], ['binary', 2, 4], ['binary', 8, 18]),
    fc.nat(3),
    maybe('none'),
  )
  .map(([[usage, size, digits], scale, sign]) => ({
    properties: { type: 'Numeric', usage, size, scale, sign },
    value: numbers(digits, scale, !sign),
  }));

const days = fc.date({ min: new Date('1970-01-01'), max: new Date('2069-12-31'), noInvalidDate: true });
const dateField: fc.Arbitrary<Drawn> = maybe(
  'YYYYMMDD',
  'YYMMDD',
  'M/D/YYYY',
  'DD MMM YYYY',
  'YYYYDDD',
  'DD.MM.YYYY HH:mm:ss',
).map((format) => ({
  properties: { type: 'Date', format, size: 20 },
  value: days.map((day) => JSON.stringify(day.toISOString().slice(0, format?.includes('HH') ? 19 : 10))),
}));

const flagField: fc.Arbitrary<Drawn> = maybe('Y/N', '1/0', 'J/N').map((format) => ({
  properties: { type: 'Boolean', format, size: 5 },
  value: fc.boolean().map(String),
}));

const encodings = maybe('utf-8', 'windows-1252', 'cp037', 'utf-16le');
const dialects = fc.oneof(
  fc.record({ format: fc.constant('fixed'), encoding: encodings, newline: maybe('crlf', 'cr', 'none', '~~') }),
  fc.record({
    format: fc.constant('fixed'),
    encoding: fc.constantFrom('cp037', 'windows-1252', 'utf-8'),
    widths: fc.constant('bytes'),
    newline: fc.constantFrom('none', 'rdw', 'bdw'),
  }),
  fc.record({
    format: fc.constant('delimited'),
    encoding: encodings,
    newline: maybe('crlf', 'cr'),
    delimiter: fc.constantFrom(',', '\\t', '|', '~|', '::'),
    qualifier: maybe("'", 'none'),
    escape: maybe('\\\\'),
  }),
  fc.record({ format: fc.constantFrom('json', 'jsonl', 'xlsx') }),
);

function fieldsIn(dialect) {
  const texts = [textField(dialect), numberField(dialect), dateField, flagField].map((field) =>
    field.map((drawn) => ({ ...drawn, value: fc.option(drawn.value, { nil: 'null', freq: 8 }) })),
  );
  const field = fc.oneof(...texts, ...(dialect.widths ? [binaryField] : []));
  const repeated = fc
    .tuple(field, maybe(undefined, undefined, undefined, 2))
    .map(([{ properties, value }, repeat]) => ({
      properties: { ...properties, repeat },
      value: repeat ? fc.tuple(value, value).map((values) => `[${values}]`) : value,
    }));
  return fc.array(repeated, { minLength: 1, maxLength: 5 });
}

const attributes = (properties) =>
  Object.entries(properties)
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => ` ${name}="${value}"`)
    .join('');

function sectionOf(code: string, fields: Drawn[], detail: boolean) {
  const members = fields.map(({ properties }, index) => `<field code="F${index}"${attributes(properties)}/>`);
  const record = fc.tuple(...fields.map(({ value }) => value)).map((values) => {
    const pairs = values.map((value, index) => `"F${index}":${value}`);
    return `{"section":"${code}","fields":{"Kind":"${code}",${pairs}}}\n`;
  });
  const kind = `<field code="Kind" size="1" identifier="${code}"/>`;
  return { xml: `<section code="${code}" isdetail="${detail}">${kind}${members.join('')}</section>\n`, record };
}

/** A header, then batches of a header and a mix of two details. */
export const layoutWithRecords = dialects.chain((dialect) =>
  fc.array(fieldsIn(dialect), { minLength: 4, maxLength: 4 }).chain((fields) => {
    const [head, batch, one, other] = [...'HBDE'].map((code, index) => sectionOf(code, fields[index], index > 1));
    // Styles are drawn without regard to the format, so some have no effect in it.
    const xml = `<layout allow="unused-property"${attributes(dialect)}>\n${head.xml}<group code="batch" isdetail="true">\n${batch.xml}${one.xml}${other.xml}</group></layout>`;
    const batches = fc.array(fc.tuple(batch.record, fc.array(fc.oneof(one.record, other.record), { maxLength: 4 })), {
      maxLength: 3,
    });
    return fc.tuple(head.record, batches).map((records) => ({ xml, records: records.flat(3).join('') }));
  }),
);
