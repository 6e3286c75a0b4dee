// Runs one case through the built library and through the model, and says where they differ.
import { isDeepStrictEqual } from 'node:util';
import { convertByEngine } from './engine.mjs';
import { convert as convertByModel } from './reference/convert.mjs';
import { compare as compareValues, Exact } from './reference/values.mjs';

/** All that is compared, as named facts. */
function factsOf({ crash, outputs, rejects, receipt }) {
  if (!outputs) return { result: crash ?? 'fails' };
  const nameOf = ({ code, part }) => [code, part].filter((each) => each !== undefined).join(' ');
  const { records, sections, amounts, controls, truncations } = receipt;
  return Object.fromEntries([
    ['result', 'converts'],
    ['rejects', rejects],
    ['files', outputs.map(nameOf).sort()],
    ...outputs.map((output) => [`output ${nameOf(output)}`.trim(), output.text]),
    ...sections.map((section) => [`section ${section.code}`, section]),
    ...amounts.map((amount) => [`amount ${amount.field}`, amount]),
    ...controls.map(({ field, verified, unverified }) => [`control ${field}`, { verified, unverified }]),
    ...truncations.map(({ field, count }) => [`truncations ${field}`, count]),
    ...receipt.outputs.flatMap((output) => output.sections).map(({ code, written }) => [`written ${code}`, written]),
    ['partners', receipt.inputs?.[0]?.records],
    ['records', records],
    ['lines', { written: records.written, skipped: records.skipped }],
  ]);
}

function balances(found, { read, rejected, converted: [least, most] }) {
  const term = (name) => new Exact(String(found[name]));
  const isWithin = (value, low, high = low) => compareValues(low, value) <= 0 && compareValues(value, high) <= 0;
  return (
    isWithin(term('read'), read) &&
    isWithin(term('rejected'), rejected) &&
    isWithin(term('converted'), least, most) &&
    isWithin(term('converted').plus(term('filtered')).plus(rejected), read)
  );
}

const agree = (found, expected) =>
  found && expected?.converted ? balances(found, expected) : isDeepStrictEqual(found, expected);

/** Gives what the `engine` and the `model` made, and their first `difference`, unless the engine refuses the template. */
export async function compare(trial) {
  const engine = await convertByEngine(trial);
  if (engine.refusal) return { engine };
  const model = convertByModel(trial.template, trial.input, trial.options);
  if (model.neededRejected && engine.code === 'depends-on-reject')
    return { engine, model: { failure: engine.failure } };
  const [found, expected] = [engine, model].map(factsOf);
  const name = Object.keys({ ...expected, ...found }).find((each) => !agree(found[each], expected[each]));
  const difference = name && { name, engine: engine.failure ?? found[name], model: model.failure ?? expected[name] };
  return { engine, model, difference };
}
