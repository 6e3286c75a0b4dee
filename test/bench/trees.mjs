// Reads and writes a gigabyte of pain.001 on one thread, beside a bare pass of saxes and beside csv-to-fixed.
// `xml-to-csv` reads six values of each payment; the shipped `pain001-to-csv` looks for twenty, and writes fifteen.
import { rmSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { convert, output, show, showHeadings, usageOf } from './rates.mjs';
import { FLATWRIGHT } from './support.mjs';

const { values: options } = parseArgs({ options: { records: { type: 'string', default: '3200000' } } });
const records = Number(options.records);
const SAXES = `const parser = new (require('saxes').SaxesParser)({ xmlns: true });
  require('node:fs').createReadStream(process.argv[1], 'utf8').on('data', (text) => parser.write(text)).on('end', () => parser.close());`;

showHeadings();
const flat = await convert('csv-to-fixed', records);
show(flat);
show(await convert('csv-to-xml', records), flat);
const reading = await convert('xml-to-csv', records);
const saxes = { ...usageOf(['-e', SAXES, reading.input]), name: 'saxes', bytes: reading.bytes };
show(saxes);
show(reading, saxes);
const shipped = usageOf([FLATWRIGHT[1], 'convert', 'pain001-to-csv', reading.input, '-o', output, '--threads', '1']);
rmSync(output);
show({ ...shipped, name: 'pain001-to-csv', bytes: reading.bytes }, saxes);
