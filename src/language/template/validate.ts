import type { Diagnostic, Place } from '../../base/diagnostics/diagnostic';
import { quoted } from '../../base/diagnostics/suggest';
import { say, varies, type Audience, type Text } from '../../base/diagnostics/phrase';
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

/** The name of what is at fault, by codes where there are any, and the nearest place on the way to it. */
function follow(model: unknown, pointer: string): { name: Text; place: Place | undefined } {
  let [current, path, part, key] = [model, 'template', 'the layout', ''];
  let place: Place | undefined;
  for (const step of pointer.split('/').slice(1)) {
    const list = Array.isArray(current);
    place = placeOf(current as Located, step) ?? place;
    current = (current as Record<string, unknown>)[step];
    const code = (current as { code?: unknown } | null | undefined)?.code;
    const label = list && typeof code === 'string' ? code : step;
    path += list ? `[${label}]` : `.${step}`;
    if (list && key === 'children') [part, key] = [label, ''];
    else if (list && key === 'members') [part, key] = [`${part.split('|')[0]}|${label}`, ''];
    else key = list ? `${key}[${label}]` : path === 'template.input' ? '' : step;
  }
  const name = varies(path, { code: key ? `${part}: ${key}` : part });
  return { name, place: (current as Located | null | undefined)?.place ?? place };
}

/** Checks a model, whether read from XML or built in code, against schemas/template.schema.json. */
export function validateModel(model: unknown, audience?: Audience): Diagnostic[] {
  if (validate(model)) return [];
  return validate.errors!.map((error) => {
    const { name, place } = follow(model, error.instancePath);
    return { severity: 'error', code: 'invalid-model', message: `${say(name, audience)} ${problemOf(error)}`, place };
  });
}
