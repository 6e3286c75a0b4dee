import ts from 'typescript';
import { expect, test } from 'vitest';

test('the compiler refuses a code that is not in the catalogue, and a fault without its parameters', () => {
  const options = { strict: true, noEmit: true, skipLibCheck: true, lib: ['lib.es2023.d.ts'], types: [] };
  const program = ts.createProgram([`${__dirname}/faults.types.ts`], options);
  const errors = program.getSemanticDiagnostics(program.getSourceFile(`${__dirname}/faults.types.ts`));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});
