/** Undo, redo, starting over, and the slider and list that travel through the steps. */
import type { History } from "@firn/collections";
import { byId, keyOf } from "./dom.ts";
import { type Atlas, changedCounties, type Plan } from "./plan.ts";

/** How many steps are named on each side of the present. */
const NEARBY = 20;

export function startHistoryBar(history: History<Plan>, atlas: Atlas): void {
  const undo = byId<HTMLButtonElement>("undo");
  const redo = byId<HTMLButtonElement>("redo");
  const slider = byId<HTMLInputElement>("slider");

  undo.onclick = history.undo;
  redo.onclick = history.redo;
  slider.oninput = () => history.goTo(history.steps()[slider.valueAsNumber].id);
  // Starting over is a step like any other, so it can be undone and needs no warning.
  byId("start-over").onclick = () => {
    if (changedCounties(atlas, history.present, atlas.start).size === 0) return;
    history.push(atlas.start, { label: "Start over" });
  };
  document.addEventListener("keydown", (event) => {
    const key = keyOf(event);
    const isShortcut = key === "z" ? event.ctrlKey || event.metaKey : key === "y" && event.ctrlKey;
    if (!isShortcut || event.altKey) return;
    event.preventDefault();
    if (key === "y" || event.shiftKey) history.redo();
    else history.undo();
  });

  function show(): void {
    if (history.inGesture) return;
    const steps = history.steps();
    const present = history.undoCount;
    const buttons = steps.map(({ id, label = "Start" }, index) => ({ id, label, index }))
      .slice(Math.max(0, present - NEARBY), present + NEARBY + 1)
      .map(({ id, label, index }) => {
        const button = document.createElement("button");
        button.textContent = label;
        button.tabIndex = -1; // The slider is the keyboard's way to the same steps.
        button.ariaCurrent = index === present ? "step" : null;
        button.onclick = () => history.goTo(id);
        return button;
      });
    byId("steps").replaceChildren(...buttons);
    buttons.find((button) => button.ariaCurrent)!
      .scrollIntoView({ block: "nearest", inline: "center" });

    undo.disabled = !history.canUndo;
    redo.disabled = !history.canRedo;
    undo.title = `Undo ${history.peekUndo()?.label ?? ""}`;
    redo.title = `Redo ${history.peekRedo()?.label ?? ""}`;
    slider.max = `${steps.length - 1}`;
    slider.value = `${present}`;
    const position = `Step ${present} of ${slider.max}`;
    slider.ariaValueText = `${position}: ${steps[present].label ?? "Start"}`;
    byId("position").textContent = position;
    byId("announcement").textContent = slider.ariaValueText;
  }

  history.subscribe(show);
  show();
}
