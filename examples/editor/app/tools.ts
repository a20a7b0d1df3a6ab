/** Turns the pointer and the keyboard into gestures: `begin`, any edits, then `commit` or `cancel`. */
import type { History } from "@firn/collections";
import type { Camera } from "./camera.ts";
import { byId } from "./dom.ts";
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
  let drag: { move: Drag; last: Point } | undefined;

  function beginPainting(): Drag {
    const chosen = Number(district.value);
    history.begin({ label: `Paint ${DISTRICTS[chosen].name}` });
    return (from, to) => {
      const counties = pointsAlong(from, to).flatMap((point) => map.countyAt(point) ?? []);
      paint(history, counties, chosen);
    };
  }

  function beginReshaping(corner: Corner): Drag {
    const corners = cornersAt(history.present, pointAt(history.present, corner));
    history.begin({ label: `Reshape ${atlas.counties[atlas.countyOfRing[corner.ring]].name}` });
    return (from, to) => {
      const { x, y } = pointAt(history.present, corner);
      const scale = camera.unitsPerPixel;
      moveCorners(history, corners, {
        x: x + (to.x - from.x) * scale,
        y: y + (to.y - from.y) * scale,
      });
    };
  }

  const pan: Drag = (from, to) => camera.pan(from.x - to.x, from.y - to.y);

  /** Starts the chosen tool at a point of the window. */
  function press(point: Point, corner: Corner | undefined): Drag {
    if (corner) return beginReshaping(corner);
    if (tool.value === "reshape") map.select(map.countyAt(point));
    if (tool.value !== "paint") return pan;
    const move = beginPainting();
    move(point, point);
    return move;
  }

  function endDrag(end: () => void): void {
    drag = undefined;
    end();
  }

  svg.onpointerdown = (event) => {
    if (drag || !event.isPrimary) return;
    svg.setPointerCapture(event.pointerId);
    const pans = event.button !== 0 || event.shiftKey;
    drag = { move: pans ? pan : press(event, map.cornerOf(event.target)), last: event };
  };
  svg.onpointermove = (event) => {
    if (!event.isPrimary) return;
    if (drag) {
      drag.move(drag.last, event);
      drag.last = event;
    }
    map.hover(map.countyAt(event));
  };
  svg.onpointerup = (event) => event.isPrimary && endDrag(history.commit);
  svg.onpointercancel = () => endDrag(history.cancel);
  svg.onpointerleave = () => map.hover(undefined);
  svg.onmousedown = (event) => event.preventDefault(); // The map takes focus from Tab alone.
  svg.oncontextmenu = (event) => event.preventDefault();

  // An undo in the middle of a gesture ends it, so the rest of that drag must do nothing.
  history.subscribe(() => {
    if (!history.inGesture) drag = undefined;
  });

  // Without a pointer, the arrow keys move the map under a crosshair, and Enter is a click there.
  svg.onkeydown = (event) => {
    const arrow = ARROWS[event.key];
    if (drag || event.altKey || !(arrow || event.key === "Enter")) return;
    event.preventDefault();
    const corner = map.cornerOf(event.target);
    const [x, y] = arrow?.map((sign) => sign * (event.shiftKey ? 50 : 5)) ?? [0, 0];
    if (corner) beginReshaping(corner)({ x: 0, y: 0 }, { x, y });
    else if (arrow) camera.pan(x, y);
    else press(camera.middle, undefined);
    history.commit();
    map.hover(map.countyAt(camera.middle));
  };

  function choose(name: string): void {
    tool.value = name;
    if (name !== "reshape") map.select(undefined);
  }

  form.onchange = ({ target }) =>
    choose((target as HTMLInputElement).name === "district" ? "paint" : tool.value);

  const shortcuts: Record<string, () => void> = {
    escape: () => drag ? endDrag(history.cancel) : map.select(undefined),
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
    if (!event.ctrlKey && !event.metaKey && !event.altKey) shortcuts[event.key.toLowerCase()]?.();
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
