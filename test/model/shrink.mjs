// Makes a case smaller for as long as it shows the same kind of difference.
import { compare } from './compare.mjs';
import { cellsOf, lineOf, linesOf } from './reference/records.mjs';
import { fieldsIn, loadTemplate } from './reference/template.mjs';
import { flatten } from './reference/tree.mjs';
import { fromXml, toXml } from './xml.mjs';

const ESSENTIAL = [
  'ver',
  'code',
  'delimiter',
  'isdetail',
  'each',
  'identifier',
  'key',
  'value',
  'formula',
  'choice',
  'source',
  'control',
  'repeat',
  'on',
];

/** The arguments of calls, what stands in brackets, and the fields of a formula. */
function partsOf(formula) {
  const [parts, starts] = [[], [0]];
  for (const { 0: token, index } of formula.matchAll(/'[^']*'|[(),]/g)) {
    if (token === ')' || token === ',') parts.push(formula.slice(starts.pop(), index).trim());
    if (token === '(' || token === ',') starts.push(index + 1);
  }
  const calls = formula.match(/\w+\([^()]*\)/g) ?? [];
  return [...new Set([...parts, ...calls, ...(formula.match(/\w+\|\w+/g) ?? [])])].filter(
    (part) => part && part !== formula,
  );
}

function* smallerElements(element) {
  const { attributes, children } = element;
  for (const [index, child] of children.entries()) {
    yield { ...element, children: children.toSpliced(index, 1) };
    if (child.tag === 'group') yield { ...element, children: children.toSpliced(index, 1, ...child.children) };
  }
  for (const [name, value] of Object.entries(attributes)) {
    const { [name]: _, ...others } = attributes;
    if (!ESSENTIAL.includes(name)) yield { ...element, attributes: others };
    if (!['formula', 'when', 'sort', 'by', 'distinct'].includes(name)) continue;
    for (const part of partsOf(value)) yield { ...element, attributes: { ...attributes, [name]: part } };
  }
  if (element.tag === 'output' && attributes.format === 'fixed') {
    yield { ...element, attributes: { ...attributes, format: 'delimited' } };
  }
  // Outputs stand last, and hold most of what can go.
  for (const [index, child] of [...children.entries()].reverse()) {
    for (const smaller of smallerElements(child)) yield { ...element, children: children.with(index, smaller) };
  }
}

/** A field of the input goes together with its cells. */
function* withFewerColumns({ template, input }) {
  const { input: layout } = loadTemplate(template);
  for (const field of fieldsIn(layout)) {
    const { parent: section } = field;
    const before = section.members.slice(0, section.members.indexOf(field));
    if (section.tag !== 'section' || field.when || before.some(({ when, repeats }) => when || repeats)) continue;
    const root = fromXml(template);
    const elements = flatten(root.children.find(({ tag }) => tag === 'input'));
    const parent = elements.find(({ tag, attributes }) => tag === 'section' && attributes.code === section.code);
    parent.children = parent.children.filter(({ attributes }) => attributes.code !== field.code);
    const stored = before.filter(({ formula }) => !formula);
    const cut = (line) => {
      if (!line.replace(/^"/, '').startsWith(section.members[0].identifier ?? '')) return line;
      const start = stored.reduce((sum, { size }) => sum + size, 0);
      if (layout.isFixed) return [...line].toSpliced(start, field.size).join('');
      const [cells, all] = [cellsOf(line, layout), []];
      while (!cells.isDone()) all.push([{ layout }, cells.next()]);
      return lineOf(all.toSpliced(stored.length, 1), layout);
    };
    if (!field.formula)
      yield {
        get template() {
          return toXml(root);
        },
        input: linesOf(input, layout).map(cut).join(''),
      };
  }
}

/** Each is what to change in the case. A template is spelt out only when it is tried. */
function* smallerCases(trial) {
  if (trial.megabytes) yield { megabytes: 0 };
  for (const root of smallerElements(fromXml(trial.template)))
    yield {
      get template() {
        return toXml(root);
      },
    };
  const lines = trial.input.split(/(?<=\n)/);
  for (const length of [12, 6, 3, 2, 1]) {
    for (let start = 0; start + length <= lines.length; start += Math.ceil(length / 3))
      yield { input: lines.toSpliced(start, length).join('') };
  }
  if (trial.options.rejects) yield { options: { ...trial.options, rejects: false } };
  yield* withFewerColumns(trial);
}

/** Words aside, the reason for a failure must stay the same too. */
const kindOf = ({ difference, engine, model }) =>
  difference && [difference.name.split(' ')[0], engine.code, model.failure?.replace(/\S*[\d"]\S*/g, '')].join();

export async function shrink(trial) {
  const kind = kindOf(await compare(trial));
  const deadline = Date.now() + 60_000;
  // A smaller template may be one that the model does not know.
  const stillDiffers = (smaller) =>
    compare(smaller).then(
      (result) => kindOf(result) === kind,
      () => false,
    );
  for (let size; size !== trial.template.length + trial.input.length;) {
    size = trial.template.length + trial.input.length;
    for (let index = 0, changes = [...smallerCases(trial)]; index < changes.length && Date.now() < deadline;) {
      const smaller = { ...trial, ...changes[index] };
      if (await stillDiffers(smaller)) changes = [...smallerCases((trial = smaller))];
      else index++;
    }
  }
  return trial;
}

/** A small reproduction of a case that differs, as text. */
export async function reproduction(seed, trial) {
  const small = await shrink(trial);
  const { name, engine, model } = (await compare(small)).difference;
  const shown = (value) => (typeof value === 'string' ? value.trimEnd() : JSON.stringify(value));
  return [
    `Seed ${seed} differs in: ${name}. Options: ${JSON.stringify(small.options)}`,
    ...(small.megabytes ? [`It shows only when the input is spread over ${small.megabytes} MB.`] : []),
    small.template.trimEnd(),
    `--- input\n${small.input.trimEnd()}`,
    `--- the engine\n${shown(engine)}`,
    `--- the model\n${shown(model)}\n`,
  ].join('\n');
}
