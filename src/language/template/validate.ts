import type { Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import { quoted } from '../../base/diagnostics/suggest';
import { placeOf, type Located } from './model';
import { validate, type SchemaError } from './validator.generated';

function problemOf({ keyword, params }: SchemaError): string {
  switch (keyword) {
    case 'required':
      return `has no ${String(params.missingProperty)}`;
    case 'additionalProperties':
      return `has the unknown property ${quoted(String(params.additionalProperty))}`;
    case 'enum':
      return `must be one of ${(params.allowedValues as string[]).join(', ')}`;
    case 'type':
      return `must be of type ${String(params.type)}`;
    case 'minimum':
    case 'maximum':
      return `must be at ${keyword === 'minimum' ? 'least' : 'most'} ${String(params.limit)}`;
    case 'pattern':
      return 'must be one character';
    default:
      return 'has a kind that cannot stand here';
  }
}

/** The path to the fault, by codes where there are any, and the nearest place on it. */
function follow(model: unknown, pointer: string): { path: string; place: Place | undefined } {
  let [current, path] = [model, 'template'];
  let place: Place | undefined;
  for (const step of pointer.split('/').slice(1)) {
    const list = Array.isArray(current);
    place = placeOf(current as Located, step) ?? place;
    current = (current as Record<string, unknown>)[step];
    const code = (current as { code?: unknown } | null | undefined)?.code;
    path += list ? `[${typeof code === 'string' ? code : step}]` : `.${step}`;
  }
  return { path, place: (current as Located | null | undefined)?.place ?? place };
}

/** Checks a model, whether read from XML or built in code, against schemas/template.schema.json. */
export function validateModel(model: unknown): Diagnostic[] {
  if (validate(model)) return [];
  return validate.errors!.map((error) => {
    const { path, place } = follow(model, error.instancePath);
    return { severity: 'error', code: 'invalid-model', message: `${path} ${problemOf(error)}`, place };
  });
}
