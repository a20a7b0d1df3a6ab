/** Undo, redo, and the slider and list that travel through the steps. */
import type { History } from "@firn/collections";
import { byId } from "./dom.ts";
import type { Plan } from "./plan.ts";

/** How many steps are named on each side of the present. */
const NEARBY = 20;

export function startHistoryBar(history: History<Plan>): void {
  const undo = byId<HTMLButtonElement>("undo");
  const redo = byId<HTMLButtonElement>("redo");
  const slider = byId<HTMLInputElement>("slider");

  undo.onclick = history.undo;
  redo.onclick = history.redo;
  slider.oninput = () => history.goTo(history.steps()[slider.valueAsNumber].id);
  document.addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.key.toLowerCase() !== "z") return;
    event.preventDefault();
    if (event.shiftKey) history.redo();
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
