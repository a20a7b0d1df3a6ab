/** What the tests of the two collaboration examples share: random users, and a record of them. */

/** The shapes of a history as plain data. */
export function shapesOf({ history }) {
  return Object.fromEntries(history.present.shapes.entries());
}

export function change({ history }, id, fields) {
  history.edit((doc) => doc.shapes.set(id, { ...doc.shapes.get(id), ...fields }));
}

export function remove({ history }, id) {
  history.edit((doc) => doc.shapes.delete(id));
}

const FIELDS = ["x", "z", "color", "__proto__"];

/** A field's own value, or `undefined`. */
export function fieldOf(shape, name) {
  return Object.hasOwn(shape, name) ? shape[name] : undefined;
}

/**
 * Does one random thing to a user's history, and returns what the user saw it write. That comes from
 * comparing plain copies, so it owes nothing to the code under test. `unique` is a value that has not
 * been used before.
 */
export function act(user, random, unique) {
  const { history } = user;
  const before = shapesOf(user);
  const ids = Object.keys(before).sort();
  const [id, name] = [ids[random(ids.length)], FIELDS[random(FIELDS.length)]];
  const choice = random(20);
  if (choice < 4) history.undo();
  else if (choice < 6) history.redo();
  else if (choice < 8) {
    if (!history.inGesture) history.begin();
    else if (random(2) === 0) history.commit();
    else history.cancel();
  } else if (id === undefined || choice < 10 && ids.length < 5) {
    change(user, `shape:${unique}`, { x: unique, z: unique });
  } else if (choice === 10) remove(user, id);
  else if (choice === 11) {
    const { [name]: _, ...rest } = before[id];
    history.edit((doc) => doc.shapes.set(id, rest));
  } else if (choice === 12) {
    history.edit((doc) => {
      for (const id of ids) doc.shapes.set(id, { ...before[id], x: unique });
    });
  } else change(user, id, { [name]: unique });
  return writesBetween(before, shapesOf(user));
}

/** A write is `{ id, shape }` for a whole shape or `{ id, name, value }`. `undefined` deletes. */
function writesBetween(before, after) {
  return Object.keys({ ...before, ...after }).flatMap((id) => {
    if (!before[id] || !after[id]) return [{ id, shape: after[id] }];
    return FIELDS.filter((name) => fieldOf(before[id], name) !== fieldOf(after[id], name))
      .map((name) => ({ id, name, value: fieldOf(after[id], name) }));
  });
}
