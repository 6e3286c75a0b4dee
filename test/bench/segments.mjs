// Reads a gigabyte of X12 invoices on one thread, beside as much of csv-to-fixed. A tenth of it shows that memory is flat.
import { parseArgs } from 'node:util';
import { convert, show, showHeadings } from './rates.mjs';

const { values: options } = parseArgs({ options: { megabytes: { type: 'string', default: '1000' } } });
/** The records that make a megabyte. */
const [LINES, ROWS] = [10_300, 14_200];
const megabytes = Number(options.megabytes);

showHeadings();
const flat = await convert('csv-to-fixed', Math.round(megabytes * ROWS));
show(flat);
show(await convert('x12-to-csv', Math.round(megabytes * LINES)), flat);
show(await convert('x12-to-csv', Math.round((megabytes * LINES) / 10)));
