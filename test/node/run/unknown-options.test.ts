import { expect, test } from 'vitest';
import { convert, convertFile, convertStream, loadLayout, loadTemplate } from '../../../src/index';
import { runCases } from '../../../src/testing';
import { folderWith, ORDERS, ORDERS_CSV, ORDERS_LAYOUT, ordersTemplate } from './fixtures';

const TEMPLATE = ordersTemplate();
const reported = async (call) => {
  let report;
  await call((given) => (report = given));
  return report.warnings;
};

const CALLS = {
  convert: async (options) => (await convert(TEMPLATE, ORDERS, options)).report.warnings,
  async convertFile(options) {
    const { path, read } = folderWith({ in: ORDERS });
    await convertFile(TEMPLATE, path('in'), path('out'), { ...options, receipt: path('receipt') });
    return JSON.parse(read('receipt')).warnings;
  },
  convertStream: async (options) => (await convertStream(TEMPLATE, options).end(ORDERS).resume().report).warnings,
  loadTemplate: async (options) => (await convert(await loadTemplate(TEMPLATE, options), ORDERS)).report.warnings,
  loadLayout: async (options) => (await loadLayout(ORDERS_LAYOUT, options)).warnings,
  parse: (options) =>
    reported(async (onReport) => (await loadLayout(ORDERS_LAYOUT)).parse(ORDERS, { ...options, onReport })),
  generate: (options) =>
    reported(async (onReport) => (await loadLayout(ORDERS_LAYOUT)).generate([{ Id: 1 }], { ...options, onReport })),
  async runCases(options) {
    const { root } = folderWith({ 't.xml': TEMPLATE, 't.cases/a/input': ORDERS, 't.cases/a/expected': ORDERS_CSV });
    return (await runCases(root, options)).cases[0].diagnostics;
  },
};

test.each([
  ['convert', 'expectRecords', 'did you mean expectedRecords?'],
  ['convertFile', 'parameters', 'did you mean params?'],
  ['convertStream', 'SHA256', 'did you mean sha256?'],
  ['loadTemplate', 'limit', 'did you mean limits?'],
  ['loadTemplate', 'expectedRecords', 'expectedRecords is an option of a conversion'],
  ['loadLayout', 'template', 'did you mean templates?'],
  ['parse', 'expectSize', 'did you mean expectedSize?'],
  ['generate', 'param', 'did you mean params?'],
  ['runCases', 'minCoverge', 'did you mean minCoverage?'],
])('%s warns of the option %s', async (call, name, hint) => {
  const message = `${call} has no option "${name}"`;
  expect(await CALLS[call]({ [name]: 1 })).toEqual([{ severity: 'warning', code: 'unknown-option', message, hint }]);
  expect(await CALLS[call]({ [name]: undefined })).toEqual([]);
});
