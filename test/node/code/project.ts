import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import ts from 'typescript';
import { expect } from 'vitest';
import { folderWith } from '../run/fixtures';

export const ROOT = resolve(__dirname, '../../..');

/** A user's project, with the built package installed. */
export function project(files) {
  const folder = folderWith({ 'package.json': '{"type":"module"}', ...files });
  mkdirSync(folder.path('node_modules'));
  symlinkSync(ROOT, folder.path('node_modules/flatwright'));
  symlinkSync(resolve(ROOT, 'node_modules/@types'), folder.path('node_modules/@types'));
  return {
    ...folder,
    /** Returns standard output. */
    shell(script) {
      const env = { ...process.env, NODE: process.execPath, NO_COLOR: '1', FORCE_COLOR: '0' };
      const command = `flatwright() { "$NODE" node_modules/flatwright/dist/cli.js "$@"; }; set -e; ${script}`;
      const { status, stdout, stderr } = spawnSync('bash', ['-c', command], {
        cwd: folder.root,
        env,
        encoding: 'utf8',
      });
      expect(status, stderr).toBe(0);
      return stdout;
    },
    /** Compiles strictly into out/, declarations too, and returns the compiler's messages. */
    compile(names) {
      const program = ts.createProgram(names.map(folder.path), {
        strict: true,
        checkJs: true,
        skipLibCheck: true,
        declaration: true,
        preserveSymlinks: true,
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.NodeNext,
        lib: ['lib.es2023.d.ts'],
        types: ['node'],
        typeRoots: [folder.path('node_modules/@types')],
        rootDir: folder.root,
        outDir: folder.path('out'),
      });
      const host = { getCanonicalFileName: String, getCurrentDirectory: () => folder.root, getNewLine: () => '\n' };
      return ts.formatDiagnostics([...ts.getPreEmitDiagnostics(program), ...program.emit().diagnostics], host);
    },
  };
}
