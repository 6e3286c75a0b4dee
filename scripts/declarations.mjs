// Writes the library's type declarations into dist/types/. Checking the types is the job of `npm run typecheck`.
import { join, resolve } from 'node:path';
import ts from 'typescript';
import { dist, root, writeAtomically } from './files.mjs';

const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
const entries = ['src/index.ts', 'src/testing.ts'].map((path) => join(root, path));
const program = ts.createProgram(entries, {
  ...ts.parseJsonConfigFileContent(config, ts.sys, root).options,
  noEmit: false,
  noCheck: true,
  incremental: false,
  declaration: true,
  emitDeclarationOnly: true,
  stripInternal: true,
  rootDir: join(root, 'src'),
  outDir: join(dist, 'types'),
});

/** Only what the public declarations reach is published. */
function declare(source, done = new Set()) {
  if (done.has(source)) return;
  done.add(source);
  const { diagnostics, emitSkipped } = program.emit(program.getSourceFile(source), (path, text) => {
    writeAtomically(path, text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (!fileName.startsWith('.')) continue;
      const candidates = ['.ts', '/index.ts'].map((ending) => resolve(source, '..', fileName + ending));
      declare(candidates.find(ts.sys.fileExists), done);
    }
  });
  if (emitSkipped) throw new Error(`${source}: ${ts.flattenDiagnosticMessageText(diagnostics[0]?.messageText, '\n')}`);
}

const declared = new Set();
for (const entry of entries) declare(entry, declared);
writeAtomically(join(dist, 'types/index.d.mts'), "export * from './index.js';\n");
