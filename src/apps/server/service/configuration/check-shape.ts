import { quoted, suggest } from '../../../../base/diagnostics/suggest';
import type { ConfigurationSource, JsonPath } from './source';
import { validate, type SchemaError } from './validator.generated';

interface Rule {
  properties?: object;
  enum?: string[];
  'x-form'?: string;
}

const TYPES: Record<string, string> = {
  string: 'text in quotes',
  integer: 'a whole number',
  number: 'a number',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

function pathOf({ instancePath }: SchemaError): JsonPath {
  const steps = instancePath.split('/').slice(1);
  return steps.map((step) => (/^\d$/.test(step) ? Number(step) : step.replaceAll('~1', '/').replaceAll('~0', '~')));
}

/** What the setting must be. Its value is never quoted, since it may be a secret. */
function demand({ keyword, params }: SchemaError, rule: Rule): string {
  if (rule['x-form']) return `be ${rule['x-form']}`;
  if (keyword === 'type') return `be ${TYPES[params.type as string]}`;
  if (keyword === 'enum') return `be one of ${rule.enum!.join(', ')}`;
  if (keyword === 'minimum') return `be ${params.limit} or more`;
  return keyword === 'maximum' ? `be ${params.limit} or less` : 'not be empty';
}

function explain(source: ConfigurationSource, error: SchemaError): void {
  const { keyword, params, propertyName } = error;
  const rule = error.parentSchema as Rule;
  const path = pathOf(error);
  const subject = path.join('.') || 'the configuration';
  if (keyword === 'additionalProperties') {
    const name = params.additionalProperty as string;
    const known = Object.keys(rule.properties!).filter((each) => each !== '$schema');
    source.report([...path, name], `${subject} has no setting ${quoted(name)}`, suggest(name, known));
  } else if (keyword === 'required') {
    const hint = params.missingProperty === 'formatVersion' ? 'add "formatVersion": 1' : 'add it';
    source.report(path, `${subject} lacks the setting ${params.missingProperty}`, hint);
  } else if (keyword === 'const') {
    source.report(path, 'this Flatwright reads only formatVersion 1', 'upgrade it, if the file is for a later one');
  } else if (propertyName !== undefined) {
    source.report([...path, propertyName], `the route ${quoted(propertyName)} must ${demand(error, rule)}`);
  } else if (keyword !== 'propertyNames') source.report(path, `${subject} must ${demand(error, rule)}`);
}

/** Holds the configuration to schemas/service.schema.json. */
export function checkShape(source: ConfigurationSource): void {
  if (!validate(source.value)) for (const error of validate.errors!) explain(source, error);
  source.throwMistakes();
}
