// Entries: the form in which slots are spilled and sorted. Nothing in one is aligned.

// An entry: the length of all that follows that word, the length of its key, the key, and then packed slots.
export const ENTRY_KEY_LENGTH = 4;
export const ENTRY_KEY = 8;

// A packed slot starts with one byte: its tag, and these bits. Then come its detail and its payload, unless they are 0.
// The payload of text is its length and its bytes.
export const PACKED_TAG = 7;
export const PACKED_DETAIL = 8;
/** The payload is a float that holds an unsigned 32-bit integer, and is packed as that. */
export const PACKED_INTEGER = 16;
/** The payload is packed as it is. */
export const PACKED_WHOLE = 32;

// A range of memory that entries are added to or taken from: where the next one is, and where the range ends.
export const RANGE_NEXT = 0;
export const RANGE_END = 4;
/** How many more entries may be peeked at before the slow path has a turn. */
export const RANGE_CREDIT = 8;
export const RANGE_SIZE = 12;

// An index is a range that entries are added to, and then its hash table: its address, and its buckets less one.
export const INDEX_BUCKETS = 12;
export const INDEX_MASK = 16;
/** How many more keys the table takes. */
export const INDEX_ROOM = 20;
/** Not 0 if some of its entries are on disk. */
export const INDEX_IS_PARTIAL = 24;
export const INDEX_SIZE = 28;

/** Added to a slot in the list of a key. */
export const DESCENDING = 1;

/** The first byte of each value in a sort key. */
export enum KeyTag {
  Empty = 0,
  Negative = 1,
  Zero = 2,
  Positive = 3,
  Moment = 4,
  False = 5,
  True = 6,
  Text = 7,
}
/** Exponents nearer to zero than this take one byte of a key. */
export const SMALL_EXPONENT = 127;

/** An item of a sorter's index: seven bytes of the key and a count of those that remain, the entry, and its size. */
export const ITEM_SIZE = 16;
/** The runs that can be merged at once. */
export const MOST_RUNS = 512;
