/** Every statement in the recipe is an error. The test reads what the checker says of each. */
import { edit, type SlotMap, type Vector } from "@firn/collections";

interface Shape {
  x: number;
}
interface Page {
  margins: Vector<number>;
}
declare const state: { order: Vector<string>; shapes: SlotMap<Shape>; page: Page };

edit(state, (doc) => {
  doc.order satisfies null;
  doc.shapes satisfies null;
  doc.page satisfies null;
  doc.page.margins satisfies null;
  doc.order = doc.order.filter((id) => id !== "a");
  doc.shapes = state.shapes;
});
