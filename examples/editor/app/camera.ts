/** Zoom and pan. They are not part of the plan, so undo leaves them alone. */
import { byId } from "./dom.ts";
import type { Point } from "./plan.ts";

const WHOLE_MAP = { x: -70, y: -10, width: 1050, height: 640 };
const MAX_ZOOM = 60;
const ZOOM_STEP = 1.6;

const clamp = (value: number, min: number, max: number) => Math.min(Math.max(value, min), max);

export class Camera {
  readonly #svg = byId<SVGSVGElement>("map");
  #view = WHOLE_MAP;

  constructor() {
    this.#svg.addEventListener("wheel", (event) => {
      event.preventDefault();
      this.#zoom(2 ** (-event.deltaY / 300), event);
    }, { passive: false });
    byId("zoom-in").onclick = this.zoomIn;
    byId("zoom-out").onclick = this.zoomOut;
    byId("zoom-fit").onclick = this.fit;
    this.fit();
  }

  /** The middle of the map, as a point of the window. */
  get middle(): Point {
    const { x, y, width, height } = this.#svg.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  }

  /** How many units of the map a pixel covers. */
  get unitsPerPixel(): number {
    return 1 / this.#svg.getScreenCTM()!.a;
  }

  /** The point of the map that is at a point of the window. */
  toMap({ x, y }: Point): Point {
    return new DOMPoint(x, y).matrixTransform(this.#svg.getScreenCTM()!.inverse());
  }

  readonly zoomIn = (): void => this.#zoom(ZOOM_STEP, this.middle);
  readonly zoomOut = (): void => this.#zoom(1 / ZOOM_STEP, this.middle);
  readonly fit = (): void => this.#show(WHOLE_MAP);

  /** Moves the view by some pixels. */
  pan(right: number, down: number): void {
    const { x, y } = this.#view;
    const scale = this.unitsPerPixel;
    this.#show({ ...this.#view, x: x + right * scale, y: y + down * scale });
  }

  /** Zooms round one finger, so that the map stays under the other as that moves. */
  pinch(still: Point, from: Point, to: Point): void {
    const distance = ({ x, y }: Point) => Math.max(1, Math.hypot(x - still.x, y - still.y));
    this.#zoom(distance(to) / distance(from), still);
  }

  #zoom(factor: number, around: Point): void {
    const fixed = this.toMap(around);
    const { x, y, width, height } = this.#view;
    const scale = clamp(width / factor, WHOLE_MAP.width / MAX_ZOOM, WHOLE_MAP.width) / width;
    this.#show({
      x: fixed.x + (x - fixed.x) * scale,
      y: fixed.y + (y - fixed.y) * scale,
      width: width * scale,
      height: height * scale,
    });
  }

  /** Keeps the middle of the view on the map, so that the map cannot be lost. */
  #show({ x, y, width, height }: typeof WHOLE_MAP): void {
    x = clamp(x + width / 2, WHOLE_MAP.x, WHOLE_MAP.x + WHOLE_MAP.width) - width / 2;
    y = clamp(y + height / 2, WHOLE_MAP.y, WHOLE_MAP.y + WHOLE_MAP.height) - height / 2;
    this.#view = { x, y, width, height };
    this.#svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    byId("handles").style.setProperty("--zoom", `${WHOLE_MAP.width / width}`);
  }
}
