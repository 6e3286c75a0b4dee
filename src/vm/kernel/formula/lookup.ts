import { BUCKET_SIZE, HASH_FACTOR, HASH_START } from '../shared/formula-descriptors';
import { Tag } from '../shared/memory-map';
import { endOf, setText, startOf, tagOf } from '../slot';
import { firstDifference, NO, UNSURE, YES } from './compare';

/** Whether the table has the key; if so, its value is put in `result`. */
export function find(result: usize, key: usize, table: usize): i32 {
  if (tagOf(key) > Tag.Text) return UNSURE;
  const start = startOf(key);
  const length = tagOf(key) == Tag.Text ? endOf(key) - start : 0;
  let hash: u32 = <u32>HASH_START;
  for (let done: usize = 0; done < length; done++) hash = (hash ^ load<u8>(start + done)) * HASH_FACTOR;
  hash ^= hash >> 16;
  const mask = load<u32>(table);
  let bucket = table + 4 + (hash & mask) * BUCKET_SIZE;
  while (startOf(bucket) != 0) {
    if (endOf(bucket) - startOf(bucket) == length && firstDifference(start, startOf(bucket), length) >= length) {
      setText(result, load<u32>(bucket, 8), load<u32>(bucket, 12));
      return YES;
    }
    bucket = table + 4 + (++hash & mask) * BUCKET_SIZE;
  }
  return NO;
}
