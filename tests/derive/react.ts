import { act } from "react";
import { createRoot } from "react-dom/client";
import { complaintsOf } from "../frameworks/console.ts";

/** All the DOM that React needs to run components that render nothing. */
function emptyContainer() {
  const events = { addEventListener() {}, removeEventListener() {} };
  return { nodeType: 1, tagName: "DIV", ownerDocument: { nodeType: 9, ...events }, ...events };
}

/** Mounts `element`, and runs each action with the renders that it causes. Returns any warnings. */
export async function play(element, actions, afterEach = () => {}) {
  const globals = { window: { HTMLIFrameElement: class {} }, IS_REACT_ACT_ENVIRONMENT: true };
  Object.assign(globalThis, globals);
  try {
    return await complaintsOf(async () => {
      const root = createRoot(emptyContainer());
      for (const action of [() => root.render(element), ...actions]) {
        await act(() => void action());
        afterEach();
      }
      await act(() => root.unmount());
    });
  } finally {
    for (const name of Object.keys(globals)) delete globalThis[name];
  }
}
