// `schema`: a validator needs a document whole, so an input is kept as it goes by, and an output is held back.
import type { Diagnostic } from '../../base/diagnostics/diagnostic';
import { DataError, TemplateError } from '../../base/diagnostics/errors';
import { limitFault } from '../../base/diagnostics/limits';
import { joinBytes } from '../../formats/read/bytes';
import type { Layout } from '../../language/layout/layout';
import { placeOf } from '../../language/template/model';
import type { Plan } from '../plan/plan-types';
import type { Job } from './job';

const MOST_SHOWN = 20;

class HeldDocument {
  private readonly parts: Uint8Array[] = [];
  private length = 0;

  constructor(
    private readonly plan: Plan,
    private readonly layout: Layout,
    private readonly name: string,
  ) {}

  add(bytes: Uint8Array): void {
    const { limits } = this.plan;
    this.parts.push(new Uint8Array(bytes));
    if ((this.length += bytes.length) <= limits.validatedSize) return;
    const fault = limitFault(limits, 'validatedSize', `${this.name} is too large to be validated`, {
      hint: 'remove schema',
    });
    throw new DataError([{ severity: 'error', ...fault.worded(), definedAt: placeOf(this.layout.model, 'schema') }]);
  }

  /** Gives the document, if it is valid. */
  async validated(validate: NonNullable<Job['validate']>): Promise<Uint8Array> {
    const { model, side } = this.layout;
    const document = joinBytes(this.parts.splice(0));
    const found = await validate(model.schemaFiles!, document);
    if (found.length === 0) return document;
    const definedAt = placeOf(model, 'schema');
    const hint =
      side === 'input' ? 'have the sender correct it' : 'correct the input, or the field that fills this element';
    const diagnostics = found.slice(0, MOST_SHOWN).map(({ message, line, path, schema }): Diagnostic => {
      if (schema)
        return {
          severity: 'error',
          code: 'invalid-schema',
          message,
          place: { file: schema, line },
          definedAt,
          hint: 'correct the schema',
        };
      const where = path ? `, in ${path}` : '';
      const place = { file: this.name, line };
      return {
        severity: 'error',
        code: 'schema-mismatch',
        message: `it does not fit ${model.schema}${where}: ${message}`,
        place,
        definedAt,
        hint,
      };
    });
    const more = `and ${found.length - MOST_SHOWN} more`;
    if (found.length > MOST_SHOWN) diagnostics.push({ severity: 'note', code: 'too-many-faults', message: more });
    throw new (found[0]!.schema ? TemplateError : DataError)(diagnostics);
  }
}

/** A job that also validates. `finish` is for after its last pass, and gives warnings. */
export function withValidation(plan: Plan, job: Job): { job: Job; finish(): Promise<Diagnostic[]> } {
  const { validate, source } = job;
  const hasSchema = ({ format, model }: Layout): boolean =>
    model.schemaFiles !== undefined && format.properties.includes('schema');
  const layouts = [plan.input, ...plan.outputs.map(({ layout }) => layout)].filter(hasSchema);
  if (!validate || layouts.length === 0) {
    const warn = ({ model }: Layout): Diagnostic => ({
      severity: 'warning',
      code: 'not-validated',
      message: `the document is not held against ${model.schema} here`,
      definedAt: placeOf(model, 'schema'),
      hint: 'the command and the library validate it',
    });
    return { job, finish: async () => layouts.map(warn) };
  }
  const input = hasSchema(plan.input) ? new HeldDocument(plan, plan.input, source.name) : undefined;
  let unread = input;
  async function* open(): AsyncGenerator<Uint8Array> {
    const held = unread;
    unread = undefined;
    for await (const chunk of source.open()) {
      held?.add(chunk);
      yield chunk;
    }
  }
  const openOutput: Job['openOutput'] = async (name) => {
    const [target, { layout }] = [await job.openOutput(name), plan.outputs[name.index]!];
    if (!hasSchema(layout)) return target;
    const held = new HeldDocument(plan, layout, ['output', name.code, name.part].filter(Boolean).join(' '));
    return {
      write: (bytes) => held.add(bytes),
      async end() {
        await target.write(await held.validated(validate));
        await target.end();
      },
    };
  };
  const finish = async (): Promise<Diagnostic[]> => {
    await input?.validated(validate);
    return [];
  };
  return {
    job: { ...job, openOutput, source: input ? { name: source.name, repeatable: source.repeatable, open } : source },
    finish,
  };
}
