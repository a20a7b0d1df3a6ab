/**
 * The word addresses and offsets that several modules share. `docs/shared_internals.md` draws them.
 */

// The header's second cache line, which readers load.
/** The address of the newest version's head block. Storing it is what commits. */
export const HEAD = 16;
/** The epoch of that version, or of one just before it. */
export const EPOCH = 17;
export const COMMIT_SIGNAL = 18;

// The header's third cache line, which writers use.
/** The holder of the writer lock, or 0. */
export const WRITER = 32;
/** Set while some thread may hold a ticket for the writer lock. */
export const QUEUED = 33;
/** Signalled when the writer lock, or a ticket for it, is given up. */
export const WRITER_SIGNAL = 34;
/** Signalled when an entry lock may have become free. */
export const ENTRY_SIGNAL = 35;
/** Signalled when a thread can be watched, or has left. */
export const THREADS_SIGNAL = 36;
/** The counter from which tickets are drawn. */
export const TICKETS = 37;
/** The counter that makes holders, and locks in transit, unique. */
export const SERIALS = 38;
/** How many leading thread slots have ever been taken. */
export const THREAD_SLOTS_USED = 39;

/** The layout's name follows the header. */
export const NAME = 48;
export const THREAD_SLOT_WORDS = 16;
export const CELL_WORDS = 8;

// Every block starts with two words that only the heap uses.
export const BLOCK_HEADER = 2;

// A head block. The heap's state follows.
export const ROOT = 2, HEIGHT = 3, SIZE = 4, PEAK_SIZE = 5, HEAD_EPOCH = 6, EPOCH_WRAPS = 7;

// A branch block.
/** The number of entries below. */
export const COUNT = 2;
/** One bit for each child that has no vacant slot. */
export const FULL = 3;
export const CHILDREN = 4;
export const BRANCH_BITS = 5;
export const BRANCH_WIDTH = 32;

/** An epoch is a version number that wraps, and `EPOCH_WRAPS` counts how often it has. */
export const EPOCH_MASK = 0x3fff_ffff;
