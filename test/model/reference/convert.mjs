// A whole conversion, with docs/rejects.md: convert, set the first bad record aside, and start again until none is bad.
import { countsOf, joinTo, markMatched } from './joins.mjs';
import { checkRecords, readFile, verifyControls } from './read.mjs';
import { receiptOf } from './receipt.mjs';
import { loadTemplate, rejectUnitOf } from './template.mjs';
import { flatten, holds, isRecord, lineage } from './tree.mjs';
import { equal, Fault, textOf } from './values.mjs';
import { textOfFile, writeOutput } from './write.mjs';

/** What a fault in an item takes to the rejects; nothing if it fails the run. */
const takenWith = (item) => lineage(item).find(({ node }) => node === rejectUnitOf(item.node));

/** Under a `limit`, the files of each value are numbered. */
function nameOfPart({ split, limit }, files, index) {
  const alike = files.slice(0, index + 1).filter(({ part }) => equal(part ?? null, files[index].part ?? null));
  if (!limit && alike.length > 1) throw new Error('one value has two files');
  const [name, number] = [split && textOf(alike[0].part), alike.length];
  return limit ? [name, number].filter((each) => each !== undefined).join('-') : name;
}

function run(xml, text, { rejects = false, inputs }) {
  const template = loadTemplate(xml);
  const readingFaults = [];
  const { file, above, skipped } = readFile(template.input, text, readingFaults);
  const { further } = template;
  const partners = further && joinTo(file, further, inputs[further.code], readingFaults);
  checkRecords(file, readingFaults);
  const rejectedBy = (fault) => (rejects && holds(file, fault.item) ? takenWith(fault.item) : undefined);
  const setAside = readingFaults.map((fault) => {
    if (!rejectedBy(fault)) throw fault;
    return rejectedBy(fault);
  });
  const controls = verifyControls(file);
  const isKept = (item) => !setAside.some((unit) => holds(unit, item));
  let neededRejected = false;
  for (;;) {
    const faults = [];
    const kept = [...flatten(file).filter(isKept), ...(partners ? flatten(partners) : [])];
    if (partners) markMatched(partners, kept);
    const outputs = template.outputs.map((output) => writeOutput(output, kept, faults, rejects));
    neededRejected ||= faults.some(({ isUnreadable }) => isUnreadable);
    const bad = faults.map(rejectedBy);
    if (bad.some(Boolean)) {
      setAside.push(flatten(file).find((item) => bad.includes(item)));
      continue;
    }
    if (faults.length > 0) throw faults[0];
    const rejected = flatten(file).filter((item) => isRecord(item) && !isKept(item));
    return {
      template,
      // A record that needed a rejected one was then rejected itself.
      neededRejected,
      outputs: outputs.flatMap(({ output, files }) =>
        files.map(({ file }, index) => ({
          code: output.code,
          part: nameOfPart(output, files, index),
          text: textOfFile(file),
        })),
      ),
      rejects: rejected.length > 0 ? above + rejected.map(({ line }) => line).join('') : '',
      isFirstRejected:
        flatten(file).some(({ node }) => node.repeats) && !isKept(flatten(file).find(({ node }) => node.repeats)),
      receipt: {
        ...receiptOf({ file, skipped, controls, rejected, outputs }),
        inputs: partners && [{ records: countsOf(partners) }],
      },
    };
  }
}

/** Gives `{ template, outputs, rejects, receipt }`, or `{ failure }` where the data fails the run. */
export function convert(xml, text, options = {}) {
  try {
    return run(xml, text, options);
  } catch (fault) {
    if (fault instanceof Fault) return { failure: fault.message };
    throw fault;
  }
}
