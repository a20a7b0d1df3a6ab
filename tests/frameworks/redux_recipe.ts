/** The Redux Toolkit recipe of the docs. It is type-checked as well as run. */
import {
  configureStore,
  createAction,
  createSlice,
  isPlain,
  type PayloadAction,
  type Reducer,
} from "@reduxjs/toolkit";
import { Arena, type Key, Timeline } from "@firn/collections";

export const undo = createAction("undo");
export const redo = createAction("redo");

function undoable<S>(reducer: Reducer<S>): Reducer<Timeline<S>> {
  return (timeline, action) => {
    if (timeline === undefined) return Timeline.from(reducer(undefined, action), { limit: 100 });
    if (undo.match(action)) return timeline.undo();
    if (redo.match(action)) return timeline.redo();
    return timeline.push(reducer(timeline.present, action), { label: action.type });
  };
}

export const todos = createSlice({
  name: "todos",
  initialState: { items: Arena.empty<string>() },
  reducers: {
    add(state, { payload }: PayloadAction<string>) {
      [state.items] = state.items.insert(payload);
    },
    remove(state, { payload }: PayloadAction<Key>) {
      state.items = state.items.delete(payload);
    },
  },
});

/** A timeline may also be a field of a slice. */
export const note = createSlice({
  name: "note",
  initialState: { text: Timeline.from("") },
  reducers: {
    type(state, { payload }: PayloadAction<string>) {
      state.text = state.text.push(payload);
    },
  },
});

/** What Redux DevTools is shown in place of the state. */
export function stateSanitizer<S>(state: S): S {
  const slices = Object.entries(state as object).map(([name, slice]) => {
    if (!(slice instanceof Timeline)) return [name, slice];
    const { present, undoCount, redoCount } = slice;
    return [name, { present, undoCount, redoCount }];
  });
  return Object.fromEntries(slices);
}

export function createStore() {
  const isSerializable = (value: unknown) => isPlain(value) || value instanceof Timeline;
  const reducer = { todos: undoable(todos.reducer), note: note.reducer };
  return configureStore({
    reducer,
    middleware: (defaults) => defaults({ serializableCheck: { isSerializable } }),
    devTools: { stateSanitizer },
  });
}

export const size: number = createStore().getState().todos.present.items.size;
