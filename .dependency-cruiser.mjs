// The rules of the import graph. `npm run lint:imports` checks them on resolved paths, so `require()` and `import()` count.

/** Each imports only itself and those before it. */
const STAGES = ['base', 'vm', 'language', 'formats', 'engine', 'node', 'tools', 'apps'];
/** These also run in a browser. */
const PORTABLE = STAGES.slice(0, STAGES.indexOf('node'));

/** The same holds in `apps/server/`. */
const SERVER = ['log', 'shared', 'queue', 'rollout', 'service'].map((folder) => `apps/server/${folder}`);

const within = (folders) => `^src/(${folders.join('|')})/`;
const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const inOrder = (folders) =>
  folders
    .slice(0, -1)
    .map((folder, index) =>
      forbid('later-stage', { path: within([folder]) }, { path: within(folders.slice(index + 1)) }),
    );

export default {
  forbidden: [
    ...inOrder(STAGES),
    ...inOrder(SERVER),
    forbid('outside-every-stage', { path: '^src/[^/]+/', pathNot: within(STAGES) }, {}),
    // The exceptions are the kernel's build script, and the streams that a workbook is packed through.
    forbid(
      'portable-code-imports-node',
      { path: within(PORTABLE), pathNot: '/(build\\.mjs|xlsx/libraries\\.ts)$' },
      { dependencyTypes: ['core'] },
    ),
    forbid('run-time-circle', {}, { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'type-import'] } }),
    forbid('unresolved', {}, { couldNotResolve: true }),
    forbid('engine-insides', { path: within(['node', 'tools', 'apps']) }, { path: '^src/engine/codegen/' }),
    forbid('kernel-insides', { pathNot: '^src/vm/kernel/' }, { path: '^src/vm/kernel/', pathNot: '/shared/' }),
    forbid('server-imports-an-app', { path: '^src/apps/server/' }, { path: '^src/apps/(cli|designer)/' }),
    forbid('designer-imports-an-app', { path: '^src/apps/designer/' }, { path: '^src/apps/(cli|server)/' }),
  ],
  options: {
    doNotFollow: { path: 'node_modules|\\.generated\\.' },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'require', 'node', 'default'] },
  },
};
