// The layout of machine memory. Files in this folder are compiled twice: into the kernel, and into its host.

// Registers: 32-bit words at fixed addresses.
export const SCRATCH_TOP = 16;
export const SCRATCH_END = 20;
/** Once the scratch top passes this, the next `Compact` instruction reclaims the scratch space. */
export const SCRATCH_COMPACT_AT = 24;
export const STACK_TOP = 28;
/** Return addresses of `Call` instructions. The kernel's own constants lie above them, below the heap. */
export const STACK_START = 1024;
export const HEAP_START = 65536;
/** Spare bytes after every allocation, so that the kernel may read and write whole vectors. */
export const SLACK = 64;

// A slot holds one value in 16 bytes: eight of payload, a detail word and a tag.
export const SLOT_SIZE = 16;
export const SLOT_DETAIL = 8;
export const SLOT_TAG = 12;

/** The parts of a date that fast paths know. Others are an offset, or decimals finer than a millisecond. */
export const PLAIN_PARTS = 7;

export enum Tag {
  Empty = 0,
  /** Payload: the addresses of its first byte and of the byte after its last, in UTF-8. Never of no length. */
  Text = 1,
  /** Payload: its units, a safe integer in a 64-bit float, never -0. Detail: its scale. */
  Number = 2,
  /** Payload: `year << 9 | month << 5 | day`, then milliseconds since midnight. Detail: its parts. */
  Date = 3,
  /** Payload: 0 or 1 in the first word. */
  Boolean = 4,
  /** A number with too many digits. Payload: as for text, of its units in decimal. Detail: its scale. */
  Large = 5,
  /** Payload: as for text, but in the input's own encoding, and perhaps of no length. Detail: for the reader. */
  Bytes = 6,
  /** A field that could not be read, in a run that goes on after faults. */
  Broken = 7,
}

/** A bit for each tag whose payload is two addresses. */
export const TAGS_OF_BYTES = (1 << Tag.Text) | (1 << Tag.Large) | (1 << Tag.Bytes);

/** What a routine of the kernel returns. */
export enum Answer {
  Decline = 0,
  GoOn = 1,
  Jump = 2,
}
