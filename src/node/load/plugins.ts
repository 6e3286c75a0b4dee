import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { quoted } from '../../base/diagnostics/suggest';
import { wrongCall } from '../failures';
import type { Custom } from './custom';
import { isFile } from './search-path';

async function loadPlugin(path: string): Promise<Custom> {
  if (!isFile(path)) throw wrongCall('missing-plugin', `the plugin ${quoted(path)} does not exist`, 'check the path');
  let module: Custom & { default?: Custom };
  try {
    module = (await import(pathToFileURL(resolve(path)).href)) as typeof module;
  } catch (error) {
    const cause = error instanceof Error ? `${error.name}: ${error.message}` : String(error);
    const hint = `it must be JavaScript that this Node can run; try: node ${path}`;
    throw wrongCall('invalid-plugin', `the plugin ${quoted(path)} failed to load: ${cause}`, hint);
  }
  const { types, functions } = { ...module.default, ...module };
  if (types ?? functions) return { types, functions };
  const hint = 'write export const types = { ... } or export const functions = { ... }';
  throw wrongCall('invalid-plugin', `the plugin ${quoted(path)} exports neither types nor functions`, hint);
}

/** Runs these modules, which only the caller may name, and joins what they export. */
export async function loadPlugins(paths: readonly string[]): Promise<Custom> {
  const joined = { types: {}, functions: {} };
  const origins = new Map<string, string>();
  for (const path of new Set(paths)) {
    const plugin = await loadPlugin(path);
    for (const kind of ['types', 'functions'] as const) {
      for (const name of Object.keys(plugin[kind] ?? {})) {
        const key = `${kind} ${name.toLowerCase()}`;
        if (origins.has(key))
          throw wrongCall('invalid-plugin', `${origins.get(key)} and ${path} both define ${name}`, 'rename one');
        origins.set(key, path);
      }
      Object.assign(joined[kind], plugin[kind]);
    }
  }
  return { ...joined, pluginFiles: new Map(paths.map((path) => [path, readFileSync(path)])) };
}
