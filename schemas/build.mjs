// Writes what derives from template.schema.json: the model's validator, the XSD and the reference tables.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import Ajv from 'ajv';
import standaloneCode from 'ajv/dist/standalone/index.js';

const at = (path) => new URL(path, import.meta.url);
const schema = JSON.parse(readFileSync(at('template.schema.json'), 'utf8'));

/** Precompiled, so that ajv is neither loaded nor installed with the product. */
function validatorCode() {
  const ajv = new Ajv({
    code: { source: true, esm: true },
    allErrors: true,
    discriminator: true,
    inlineRefs: false,
    messages: false,
    keywords: 'aliases children default empty expected internal keywords text'.split(' ').map((name) => `x-${name}`),
  });
  const code = standaloneCode(ajv, ajv.compile(schema));
  if (code.includes('require(')) throw new Error('the schema uses a keyword that needs ajv at run time');
  return code;
}

writeFileSync(at('../src/template/validator.generated.js'), validatorCode());
writeFileSync(
  at('../src/template/validator.generated.d.ts'),
  `export interface SchemaError { instancePath: string; keyword: string; params: Record<string, unknown> }
export const validate: { (model: unknown): boolean; errors: SchemaError[] | null };
`,
);
