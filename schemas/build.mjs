// Writes what derives from template.schema.json: the model's validator, the XSD and the reference tables;
// and the validator of service.schema.json.
// With --validator it leaves the committed files alone, so that the tests can tell when they are stale.
import { readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { schema } from './vocabulary.mjs';
import { xsdText } from './xsd.mjs';
import { withTables } from './tables.mjs';

const at = (path) => new URL(path, import.meta.url);

const isAnnotation = (key) => /^(?:x-|description$|\$comment$)/.test(key);

/** ajv spells out the recording of each error. One call in its place halves what every start has to compile. */
function shorten(code) {
  const recording =
    /const (err\d+) = \{instancePath(:[^,]+)?,schemaPath:"[^"]*",keyword:("\w+"),params:(\{[^{}]*\})\};if\(vErrors === null\)\{vErrors = \[\1\];\}else \{vErrors\.push\(\1\);\}/g;
  const call = (_, _name, path, keyword, params) =>
    `vErrors = record(vErrors,${path?.slice(1) ?? 'instancePath'},${keyword},${params});`;
  return `${code.replace(recording, call)}
function record(errors, instancePath, keyword, params) {
  (errors ??= []).push({ instancePath, keyword, params });
  return errors;
}
`;
}

/** Precompiled, so that ajv is neither loaded nor installed with the product. */
function validatorCode(rules, options) {
  const ajv = new Ajv({ code: { source: true, esm: true }, allErrors: true, messages: false, ...options });
  const code = standaloneCode(ajv, ajv.compile(rules));
  if (code.includes('require(')) throw new Error('the schema uses a keyword that needs ajv at run time');
  return code;
}

function writeValidator(folder, code, moreMembers = '') {
  writeFileSync(at(`../src/${folder}/validator.generated.js`), code);
  writeFileSync(
    at(`../src/${folder}/validator.generated.d.ts`),
    `export interface SchemaError { instancePath: string; keyword: string; params: Record<string, unknown>${moreMembers} }
export const validate: { (model: unknown): boolean; errors: SchemaError[] | null };
`,
  );
}

const templateRules = JSON.parse(JSON.stringify(schema, (key, value) => (isAnnotation(key) ? undefined : value)));
writeValidator('language/template', shorten(validatorCode(templateRules, { discriminator: true })));
const serviceRules = JSON.parse(readFileSync(at('service.schema.json'), 'utf8'));
writeValidator(
  'apps/server/service/configuration',
  validatorCode(serviceRules, { verbose: true, keywords: ['x-form'] }),
  '; parentSchema: unknown; propertyName?: string',
);
if (!process.argv.includes('--validator')) {
  writeFileSync(at('template.xsd'), xsdText());
  writeFileSync(at('../docs/templates.md'), withTables(readFileSync(at('../docs/templates.md'), 'utf8')));
}
