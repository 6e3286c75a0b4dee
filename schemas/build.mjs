// Writes what derives from template.schema.json: the model's validator, the XSD and the reference tables.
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
function validatorCode() {
  const ajv = new Ajv({ code: { source: true, esm: true }, allErrors: true, discriminator: true, messages: false });
  const rules = JSON.parse(JSON.stringify(schema, (key, value) => (isAnnotation(key) ? undefined : value)));
  const code = standaloneCode(ajv, ajv.compile(rules));
  if (code.includes('require(')) throw new Error('the schema uses a keyword that needs ajv at run time');
  return shorten(code);
}

writeFileSync(at('../src/template/validator.generated.js'), validatorCode());
writeFileSync(
  at('../src/template/validator.generated.d.ts'),
  `export interface SchemaError { instancePath: string; keyword: string; params: Record<string, unknown> }
export const validate: { (model: unknown): boolean; errors: SchemaError[] | null };
`,
);
if (!process.argv.includes('--validator')) {
  writeFileSync(at('template.xsd'), xsdText());
  writeFileSync(at('../docs/templates.md'), withTables(readFileSync(at('../docs/templates.md'), 'utf8')));
}
