import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ifPossible } from '../../../node/failures';
import { serviceFailure } from './failures';
import { exists, writeDurably } from './durable';

/** Raised when anything in the state folder changes its meaning. */
const FORMAT_VERSION = 1;

export const writeState = (path: string, content: object): Promise<void> =>
  writeDurably(path, JSON.stringify({ formatVersion: FORMAT_VERSION, ...content }));

export function readState<Content>(path: string): Content {
  const text = readFileSync(path, 'utf8');
  const { formatVersion, ...content } = ifPossible(() => JSON.parse(text) as { formatVersion?: unknown }) ?? {};
  if (formatVersion === FORMAT_VERSION) return content as Content;
  if (formatVersion === undefined)
    throw serviceFailure('damaged-state', `${path} is damaged`, 'restore it from a backup');
  const message = `${path} has format ${formatVersion}, but this Flatwright knows only ${FORMAT_VERSION}`;
  throw serviceFailure('unknown-state', message, 'run the version of Flatwright that wrote it');
}

/** Marks a new state folder, and refuses one of another format. */
export async function checkFormat(state: string): Promise<void> {
  const path = join(state, 'state.json');
  if (exists(path)) readState(path);
  else await writeState(path, {});
}
