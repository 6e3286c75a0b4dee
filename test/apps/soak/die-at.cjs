// Preloaded into the service. It kills the process just before the main thread's change to a file number DIE_AT.
const fs = require('node:fs');

let left = Number(process.env.DIE_AT);
const changes = [
  [fs, 'renameSync'],
  [fs, 'appendFileSync'],
  ...['rename', 'unlink', 'rm', 'copyFile', 'mkdir'].map((name) => [fs.promises, name]),
];
for (const [owner, name] of require('node:worker_threads').isMainThread ? changes : []) {
  const change = owner[name];
  owner[name] = (...values) => (--left === 0 && process.kill(process.pid, 'SIGKILL'), change(...values));
}
