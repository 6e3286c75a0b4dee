// An entry is a key and a payload, as `kernel/shared/entries.ts` lays them out.
import { readWord, WORD, writeWord } from '../../base/storage/bytes';
import { ENTRY_KEY, ENTRY_KEY_LENGTH } from '../kernel/shared/entries';

export function entrySize(key: Uint8Array, payload: Uint8Array): number {
  return ENTRY_KEY + key.length + payload.length;
}

export function writeEntry(bytes: Uint8Array, at: number, key: Uint8Array, payload: Uint8Array): void {
  writeWord(bytes, at, entrySize(key, payload) - WORD);
  writeWord(bytes, at + ENTRY_KEY_LENGTH, key.length);
  bytes.set(key, at + ENTRY_KEY);
  bytes.set(payload, at + ENTRY_KEY + key.length);
}

export function sizeAt(bytes: Uint8Array, at: number): number {
  return WORD + readWord(bytes, at);
}

export function keyAt(bytes: Uint8Array, at: number): Uint8Array {
  return bytes.subarray(at + ENTRY_KEY, at + ENTRY_KEY + readWord(bytes, at + ENTRY_KEY_LENGTH));
}

export function payloadAt(bytes: Uint8Array, at: number): Uint8Array {
  return bytes.subarray(at + ENTRY_KEY + readWord(bytes, at + ENTRY_KEY_LENGTH), at + sizeAt(bytes, at));
}
