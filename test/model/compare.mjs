// Runs one case through the built library and through the model, and says where they differ.
import { isDeepStrictEqual } from 'node:util';
import { convert, DataError, TemplateError } from '../../dist/index.mjs';
import { convert as convertByModel } from './reference/convert.mjs';

const pick = (object, names) => Object.fromEntries(names.map((name) => [name, object[name]]));
const BALANCE = ['read', 'rejected'];

/** The places of a receipt's amounts are not defined. */
const plainly = (amount) => (amount.includes('.') ? amount.replace(/\.?0*$/, '') : amount);

async function convertByEngine({ template, input, options }) {
  try {
    const { outputs, rejects = [], report } = await convert(template, input, { ...options, receipt: true });
    const amounts = report.amounts.map((each) => ({
      field: each.field,
      ...Object.fromEntries(BALANCE.map((term) => [term, plainly(each[term])])),
    }));
    return { outputs, rejects: Buffer.from(rejects).toString(), receipt: { ...report, amounts } };
  } catch (error) {
    if (error instanceof TemplateError) return { refusal: error.diagnostics.find((each) => each.severity === 'error') };
    return error instanceof DataError
      ? { failure: error.message, code: error.diagnostics[0].code }
      : { crash: error.stack };
  }
}

/** All that is compared, as named facts. The first that differs is reported. */
function factsOf({ crash, failure, outputs, rejects, receipt }) {
  if (!outputs) return { result: crash ?? (failure && 'fails') };
  const named = (prefix, list, name, fact) => list.map((each) => [`${prefix} ${name(each)}`.trim(), fact(each)]);
  const nameOf = ({ code, part }) => [code, part].filter((each) => each !== undefined).join(' ');
  const codeOf = ({ code }) => code;
  const fieldOf = ({ field }) => field;
  return Object.fromEntries([
    ['result', 'converts'],
    ['rejects', rejects],
    ['files', outputs.map(nameOf).sort()],
    ...named('output', outputs, nameOf, ({ text }) => text),
    ...named('section', receipt.sections, codeOf, (each) => pick(each, BALANCE)),
    ...named('amount', receipt.amounts, fieldOf, (each) => pick(each, BALANCE)),
    ...named('control', receipt.controls, fieldOf, (each) => pick(each, ['verified', 'unverified'])),
    ...named('truncations', receipt.truncations, fieldOf, ({ count }) => count),
    ...named(
      'written',
      receipt.outputs.flatMap(({ sections }) => sections),
      codeOf,
      ({ written }) => written,
    ),
    ['records', pick(receipt.records, [...BALANCE, 'written', 'skipped'])],
  ]);
}

/** Gives what the `engine` and the `model` made, and their first `difference`, unless the engine refuses the template. */
export async function compare(trial) {
  const engine = await convertByEngine(trial);
  if (engine.refusal) return { engine };
  const model = convertByModel(trial.template, trial.input, trial.options);
  const [found, expected] = [engine, model].map(factsOf);
  const name = Object.keys({ ...expected, ...found }).find((each) => !isDeepStrictEqual(found[each], expected[each]));
  const difference = name && { name, engine: engine.failure ?? found[name], model: model.failure ?? expected[name] };
  return { engine, model, difference };
}
