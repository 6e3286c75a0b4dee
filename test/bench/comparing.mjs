// Time and peak memory of diff, compare and explain, against a plain conversion in the same run. Run it at two sizes
// to see that memory stays flat: node test/bench/comparing.mjs [RECORDS]
import { spawnSync } from 'node:child_process';
import { closeSync, openSync, rmSync, writeFileSync, writeSync } from 'node:fs';
import { FLATWRIGHT, here, scratch } from './support.mjs';

const count = Number(process.argv[2] ?? 1_000_000);
const names = ['layout.xml', 'old.xml', 'new.xml', 'before.csv', 'after.csv'];
const [layout, old, fresh, before, after] = names.map((name) => scratch(`comparing-${name}`));

const SECTION = `<section code="row" isdetail="true"><field code="Id" type="Numeric"/><field code="Name"/>
  <field code="Town"/><field code="Day" type="Date"/><field code="Amount" type="Numeric"/></section>`;
const template = (amount) => `<setting ver="1.0"><input format="csv">${SECTION}</input>
  <output format="fixed"><section code="entry" isdetail="true"><field code="Id" size="10"/><field code="Name" size="20"/>
  <field code="Town" size="12"/><field code="Day" size="8" format="YYYYMMDD"/>
  <field code="Amount" size="12" scale="2" pad="0" formula="${amount}"/></section></output></setting>`;

/** In the changed file, one record in a thousand has a cent more. */
function writeRows(path, isChanged) {
  const descriptor = openSync(path, 'w');
  let text = '';
  for (let id = 1; id <= count; id++) {
    text += `${id},Customer ${id % 9973},Town ${id % 89},2026-01-${10 + (id % 19)},${id % 5000}.${isChanged && id % 1000 === 0 ? 26 : 25}\n`;
    if (id % 10_000 > 0 && id < count) continue;
    writeSync(descriptor, text);
    text = '';
  }
  closeSync(descriptor);
}

function measure(values, expected) {
  const [node, cli] = FLATWRIGHT;
  const start = performance.now();
  const options = { stdio: ['ignore', expected ? 'pipe' : 'ignore', 'pipe', 'pipe'], encoding: 'utf8' };
  const { output, status } = spawnSync(node, ['--require', here('peak.cjs'), cli, ...values], options);
  if (expected ? !output[1].includes(expected) : status !== 0)
    throw new Error(`${values[0]} failed: ${output[1]}${output[2]}`);
  return { seconds: (performance.now() - start) / 1000, megabytes: output[3] / 1024 };
}

writeFileSync(layout, `<layout ver="1.0" format="csv">${SECTION}</layout>`);
writeFileSync(old, template('Amount'));
writeFileSync(fresh, template('Amount + 0.01'));
writeRows(before, false);
writeRows(after, true);
const changed = `${Math.floor(count / 1000)} records changed`;
let unit;
for (const [label, values, expected] of [
  ['convert, one thread', ['convert', old, before, '--threads', '1']],
  ['diff by order', ['diff', layout, before, after, '--summary'], changed],
  ['diff by key', ['diff', layout, before, after, '--summary', '--key', 'Id'], changed],
  ['compare, nothing changes', ['compare', old, old, before], `${count} the same`],
  ['compare, every record changes', ['compare', old, fresh, before], `by +${(count / 100).toFixed(2)} in all`],
  ['explain the last record', ['explain', fresh, before, '--at', `${count}:Amount`], `line ${count}, columns`],
]) {
  const { seconds, megabytes } = measure(values, expected);
  unit ??= seconds;
  console.log(`${label}: ${seconds.toFixed(1)} s (${(seconds / unit).toFixed(1)} x), ${megabytes.toFixed(0)} MB`);
}
for (const path of [layout, old, fresh, before, after]) rmSync(path);
