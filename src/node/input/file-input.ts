import { closeSync, fstatSync, openSync, readSync, statSync, type Stats } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Fault } from '../../base/diagnostics/fault';
import { quoted } from '../../base/diagnostics/suggest';
import { openPipe, readPipe } from '../descriptors';
import { attempt, errorCode, systemFailure, wrongCall, wrongInput } from '../failures';
import { isGzipName } from '../gzip';
import { suggestFile } from '../load/search-path';
import { chunkBuffer, type Input } from './input';

/** Refuses a path that cannot be an input. */
export function statInput(path: string): Stats {
  try {
    const stats = statSync(path);
    if (!stats.isDirectory()) return stats;
  } catch (error) {
    if (!['ENOENT', 'ENOTDIR'].includes(errorCode(error) ?? '')) throw systemFailure(error, `read ${path}`);
    const hint = suggestFile(basename(path), [dirname(path)]);
    const near = hint?.startsWith('did you mean') ? hint : 'check the path';
    throw wrongCall('missing-input', `the input ${quoted(path)} does not exist`, near);
  }
  throw wrongCall('missing-input', `the input ${quoted(path)} is a folder`, 'name the files in it');
}

export function inputChanged(name: string): Error {
  const hint = 'wait until it is fully written, and run again';
  return wrongInput(name, new Fault('input-changed', 'the file changed while it was being read', { hint }));
}

/** It stays open for all passes, so a file that is replaced under its name is still read as it was. */
function regularInput(path: string): Input {
  const action = `read ${path}`;
  const descriptor = attempt(action, () => openSync(path, 'r'));
  const { size, mtimeMs } = fstatSync(descriptor);
  let closed = false;
  function checkUnchanged(): void {
    const current = attempt(action, () => fstatSync(descriptor));
    if (current.size !== size || current.mtimeMs !== mtimeMs) throw inputChanged(path);
  }
  function* open(): Generator<Uint8Array> {
    const buffer = chunkBuffer(Math.max(size, 4096));
    for (let position = 0; !closed;) {
      const count = attempt(action, () => readSync(descriptor, buffer, 0, buffer.length, position));
      checkUnchanged();
      if (count === 0) return;
      position += count;
      yield buffer.subarray(0, count);
    }
  }
  function close(): void {
    closed = true;
    closeSync(descriptor);
  }
  return { name: path, size, repeatable: true, gzip: isGzipName(path), open, checkUnchanged, close };
}

/** Reads from a path, or from a descriptor that is already open. */
async function* pipeChunks(name: string, place: string | number): AsyncGenerator<Uint8Array> {
  let descriptor: number | undefined;
  try {
    descriptor = typeof place === 'number' ? place : await openPipe(place, 'r');
    const buffer = chunkBuffer();
    for (let count; (count = await readPipe(descriptor, buffer)) > 0;) yield buffer.subarray(0, count);
  } catch (error) {
    throw systemFailure(error, `read ${name}`);
  } finally {
    if (descriptor !== undefined && descriptor !== place) closeSync(descriptor);
  }
}

/** `-` is standard input. */
export function fileInput(path: string): Input {
  if (path === '-') return { name: 'stdin', repeatable: false, open: () => pipeChunks('standard input', 0) };
  if (statInput(path).isFile()) return regularInput(path);
  return { name: path, repeatable: false, gzip: isGzipName(path), open: () => pipeChunks(path, path) };
}
