// Runs a proposed mapping, gives up the parts that fail, and says how near it comes.
import { FORMATS } from '../../../formats';
import { formatNamed } from '../../../language/layout/format';
import type { Diagnostic } from '../../../base/diagnostics/diagnostic';
import type { FieldModel, TemplateModel } from '../../../language/template/model';
import { templateToXml } from '../../../language/template/to-xml';
import { fieldsIn, sectionsIn } from '../default-output';
import type { DraftRunner } from '../engine';
import type { Sample } from '../sample';
import type { Doubts } from '../sketch';
import { UNTYPED } from './filling';

const MOST_ROUNDS = 8;

interface Setting {
  engine: DraftRunner;
  sample: Sample;
  like: Sample;
  doubts: Doubts;
  notes: string[];
}

function retreat(field: FieldModel, { code, message }: Diagnostic, doubts: Doubts): void {
  const rule = code === 'assertion-failed' ? /\(rule (.+)\)$/.exec(message)?.[1] : undefined;
  if (rule !== undefined) {
    field.rules = [...(field.rules ?? []), { code: rule, severity: 'warning' }];
    doubts.set(
      field,
      `the receiver will refuse it: ${message}; mend the field, then take out the rule that makes this a warning`,
    );
    return;
  }
  if (code === 'overflow' && !field.overflow && !field.type && (field.source ?? field.formula)) {
    field.overflow = 'truncate';
    doubts.set(field, `longer values are cut (${message}): raise size if they must not be`);
    return;
  }
  const tried = field.source?.[0] ?? field.formula ?? field.control ?? field.value;
  Object.assign(field, UNTYPED, {
    source: undefined,
    control: undefined,
    value: undefined,
    overflow: undefined,
    formula: "''",
  });
  doubts.set(field, `left blank, since ${tried} fails on the sample: ${message}`);
}

function compare(made: Uint8Array, { name, bytes }: Sample): string {
  const linesOf = (file: Uint8Array): string[] =>
    new TextDecoder('latin1')
      .decode(file)
      .split(/\r\n|[\r\n]/)
      .filter(Boolean);
  if (made.length === bytes.length && made.every((byte, index) => byte === bytes[index]))
    return `the draft turns the sample into ${name}, byte for byte`;
  const [own, wanted] = [new Set(linesOf(made)), linesOf(bytes)];
  return `the draft gives ${wanted.filter((line) => own.has(line)).length} of the ${wanted.length} lines of ${name}, and ${linesOf(made).length} in all`;
}

/** False if the mapping cannot be made to run. */
export async function verifyMapping(
  { engine, sample, like, doubts, notes }: Setting,
  model: TemplateModel,
): Promise<boolean> {
  const fields = new Map(
    sectionsIn(model.outputs[0]!.children).flatMap((section) =>
      fieldsIn(section).map((field) => [`${section.code}|${field.code}`, field]),
    ),
  );
  for (let round = 1; ; round++) {
    const { faults, output } = await engine.run(engine.compile(templateToXml(model)), sample);
    if (faults.length === 0) {
      if (formatNamed(FORMATS, model.outputs[0]!.format).isText) notes.push(compare(output, like));
      return true;
    }
    const failing = new Map(faults.map((fault) => [fields.get(fault.field ?? ''), fault]));
    failing.delete(undefined);
    if (failing.size === 0 || round === MOST_ROUNDS) {
      const [{ field, message }] = faults as [Diagnostic];
      notes.push(
        `no mapping to ${like.name} could be made to run (${field ? `${field}: ` : ''}${message}), so the output is a plain one`,
      );
      return false;
    }
    for (const [field, fault] of failing) retreat(field!, fault, doubts);
  }
}
