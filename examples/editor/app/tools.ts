/** Turns the pointer and the keyboard into gestures: `begin`, any edits, then `commit` or `cancel`. */
import type { History } from "@firn/collections";
import type { Camera } from "./camera.ts";
import { byId, keyOf } from "./dom.ts";
import type { MapView } from "./map_view.ts";
import {
  type Atlas,
  type Corner,
  cornersAt,
  DISTRICTS,
  moveCorners,
  paint,
  type Plan,
  type Point,
  pointAt,
} from "./plan.ts";

/** What a drag does each time that the pointer moves between two points of the window. */
type Drag = (from: Point, to: Point) => void;

const ARROWS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export function startTools(
  history: History<Plan>,
  { atlas, map, camera }: { atlas: Atlas; map: MapView; camera: Camera },
): void {
  const svg = byId<SVGSVGElement>("map");
  const form = byId<HTMLFormElement>("choices");
  const tool = form.elements.namedItem("tool") as RadioNodeList;
  const district = form.elements.namedItem("district") as RadioNodeList;
  /** Where each pointer that is down was last seen. */
  const pointers = new Map<number, Point>();
  let drag: Drag | undefined;

  /** A gesture begins with its first change, so a click on the ocean leaves the history alone. */
  function beginOnce(label: string): void {
    if (!history.inGesture) history.begin({ label });
  }

  function painting(): Drag {
    const chosen = Number(district.value);
    return (from, to) => {
      const counties = pointsAlong(from, to).flatMap((point) => map.countyAt(point) ?? [])
        .filter((county) => history.present.districts.get(county) !== chosen);
      if (counties.length === 0) return;
      beginOnce(`Paint ${DISTRICTS[chosen].name}`);
      paint(history, counties, chosen);
    };
  }

  function reshaping(corner: Corner): Drag {
    const corners = cornersAt(history.present, pointAt(history.present, corner));
    return (from, to) => {
      const { x, y } = pointAt(history.present, corner);
      const scale = camera.unitsPerPixel;
      beginOnce(`Reshape ${atlas.counties[atlas.countyOfRing[corner.ring]].name}`);
      moveCorners(history, corners, {
        x: x + (to.x - from.x) * scale,
        y: y + (to.y - from.y) * scale,
      });
    };
  }

  const pan: Drag = (from, to) => camera.pan(from.x - to.x, from.y - to.y);

  /** Starts the chosen tool at a point of the window. */
  function press(point: Point, corner: Corner | undefined): Drag {
    if (corner) return reshaping(corner);
    if (tool.value === "reshape") map.select(map.countyAt(point));
    if (tool.value !== "paint") return pan;
    const move = painting();
    move(point, point);
    return move;
  }

  function endDrag(end: () => void): void {
    drag = undefined;
    end();
  }

  svg.onpointerdown = (event) => {
    if (event.isPrimary) pointers.clear();
    pointers.set(event.pointerId, event);
    svg.setPointerCapture(event.pointerId);
    // A second finger makes it a pinch, so what the first has painted was not meant.
    if (pointers.size > 1) return endDrag(history.cancel);
    // From now on the arrow keys are for the point, and not for the slider or whatever had them.
    const corner = map.cornerOf(event.target);
    if (corner) (event.target as SVGElement).focus({ preventScroll: true });
    else (document.activeElement as HTMLElement | null)?.blur();
    drag = event.button !== 0 || event.shiftKey ? pan : press(event, corner);
  };
  svg.onpointermove = (event) => {
    const last = pointers.get(event.pointerId);
    if (last) {
      const other = [...pointers.values()].find((point) => point !== last);
      pointers.set(event.pointerId, event);
      if (other) camera.pinch(other, last, event);
      else drag?.(last, event);
    }
    if (event.isPrimary) map.hover(map.countyAt(event));
  };
  svg.onpointerup = svg.onpointercancel = (event) => {
    pointers.delete(event.pointerId);
    endDrag(event.type === "pointerup" ? history.commit : history.cancel);
  };
  svg.onpointerleave = () => map.hover(undefined);
  svg.onmousedown = (event) => event.preventDefault(); // The map itself takes focus from Tab alone.
  svg.oncontextmenu = (event) => event.preventDefault();

  // An undo in the middle of a gesture ends it, so the rest of that drag must do nothing.
  history.subscribe((_present, _previous, { cause }) => {
    if (cause !== "outside" && !history.inGesture) drag = undefined;
  });

  // Without a pointer, the arrow keys move the map under a crosshair, and Enter is a click there.
  svg.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (drag || event.altKey || !(arrow || event.key === "Enter")) return;
    event.preventDefault();
    const corner = map.cornerOf(event.target);
    const [x, y] = arrow?.map((sign) => sign * (event.shiftKey ? 50 : 5)) ?? [0, 0];
    if (corner && arrow) reshaping(corner)({ x: 0, y: 0 }, { x, y });
    else if (arrow) camera.pan(x, y);
    else if (!corner) press(camera.middle, undefined);
    map.hover(map.countyAt(camera.middle));
  };
  // A key that is held repeats within one gesture, as a pointer moves within one.
  for (const type of ["keyup", "focusout"]) {
    document.addEventListener(type, () => drag || history.commit());
  }

  function choose(name: string): void {
    tool.value = name;
    if (name !== "reshape") map.select(undefined);
  }

  form.onchange = ({ target }) =>
    choose((target as HTMLInputElement).name === "district" ? "paint" : tool.value);

  const shortcuts: Record<string, () => void> = {
    escape: () => drag || history.inGesture ? endDrag(history.cancel) : map.select(undefined),
    p: () => choose("paint"),
    r: () => choose("reshape"),
    m: () => choose("move"),
    "+": camera.zoomIn,
    "=": camera.zoomIn,
    "-": camera.zoomOut,
    "0": camera.fit,
  };
  DISTRICTS.forEach((_, index) => {
    shortcuts[index + 1] = () => {
      district.value = `${index}`;
      choose("paint");
    };
  });
  document.addEventListener("keydown", (event) => {
    if (!event.ctrlKey && !event.metaKey && !event.altKey) shortcuts[keyOf(event)]?.();
  });
}

/** Points a few pixels apart, so that a quick stroke skips no county. */
function pointsAlong(from: Point, to: Point): Point[] {
  const steps = Math.max(1, Math.ceil(Math.hypot(to.x - from.x, to.y - from.y) / 3));
  return Array.from({ length: steps }, (_, step) => ({
    x: to.x + (from.x - to.x) * step / steps,
    y: to.y + (from.y - to.y) * step / steps,
  }));
}
