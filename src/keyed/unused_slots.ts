/** While `wanted` is set, an insert into a `SlotMap` takes a slot that its family has never used. */
export const unusedSlots = { wanted: false };

/**
 * Runs `write` with every insert into a `SlotMap` going to an unused slot. A slot that is merely
 * vacant may be needed again, by an undo that brings its entry back.
 */
export function withUnusedSlots<R>(write: () => R): R {
  const { wanted } = unusedSlots;
  unusedSlots.wanted = true;
  try {
    return write();
  } finally {
    unusedSlots.wanted = wanted;
  }
}
