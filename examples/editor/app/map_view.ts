/** Draws a plan as SVG: a path for each county, and a handle on each point of the selected one. */
import { byId, count, createSvg } from "./dom.ts";
import { type Atlas, type Corner, DISTRICTS, type Plan, type Point, pointAt } from "./plan.ts";

export class MapView {
  readonly #atlas: Atlas;
  readonly #paths: SVGPathElement[];
  readonly #handles = new Map<Element, Corner>();
  #plan: Plan;
  #selected: number | undefined;
  #hovered: number | undefined;

  constructor(atlas: Atlas, plan: Plan) {
    this.#atlas = atlas;
    this.#plan = plan;
    this.#paths = atlas.counties.map(() => createSvg("path"));
    this.#paths.forEach((path, county) => {
      path.dataset.county = `${county}`;
      this.#draw(county);
    });
    byId("counties").append(...this.#paths);
  }

  /** Shows `plan`, in which only `counties` differ from what is shown now. */
  redraw(plan: Plan, counties: Set<number>): void {
    this.#plan = plan;
    for (const county of counties) this.#draw(county);
    this.#drawSelection();
    this.hover(this.#hovered);
    const total = count(this.#paths.length, "county", "counties");
    byId("redrawn").textContent = `Redrew ${counties.size.toLocaleString("en-US")} of ${total}`;
  }

  /** The county at a point of the window, if any. */
  countyAt({ x, y }: Point): number | undefined {
    const county = document.elementFromPoint(x, y)?.getAttribute("data-county");
    return county ? Number(county) : undefined;
  }

  /** The corner that an event's target is the handle of, if any. */
  cornerOf(target: EventTarget | null): Corner | undefined {
    return this.#handles.get(target as Element);
  }

  /** Outlines and names a county, or none. */
  hover(county: number | undefined): void {
    this.#hovered = county;
    byId("hovered").setAttribute("d", this.#shapeOf(county));
    byId("place").textContent = county === undefined ? "" : this.#describe(county);
  }

  /** Puts handles on the points of a county, or of none. */
  select(county: number | undefined): void {
    this.#selected = county;
    this.#handles.clear();
    for (const ring of this.#ringsOf(county)) {
      for (let offset = 0; offset < this.#plan.outlines.sizeOf(ring)!; offset += 2) {
        const handle = createSvg("circle");
        handle.tabIndex = 0;
        handle.role = "button";
        handle.ariaLabel = `Point ${this.#handles.size + 1}. Arrow keys move it.`;
        this.#handles.set(handle, { ring, offset });
      }
    }
    byId("handles").replaceChildren(...this.#handles.keys());
    this.#drawSelection();
  }

  #draw(county: number): void {
    const path = this.#paths[county];
    path.setAttribute("fill", this.#districtOf(county).color);
    path.setAttribute("d", this.#shapeOf(county));
  }

  #drawSelection(): void {
    byId("selected").setAttribute("d", this.#shapeOf(this.#selected));
    for (const [handle, corner] of this.#handles) {
      const { x, y } = pointAt(this.#plan, corner);
      handle.setAttribute("cx", `${x}`);
      handle.setAttribute("cy", `${y}`);
    }
  }

  #shapeOf(county: number | undefined): string {
    const { outlines } = this.#plan;
    return this.#ringsOf(county).map((ring) => `M${[...outlines.getOrThrow(ring)]}Z`).join("");
  }

  #ringsOf(county: number | undefined): readonly number[] {
    return county === undefined ? [] : this.#atlas.counties[county].rings;
  }

  #districtOf(county: number): (typeof DISTRICTS)[number] {
    return DISTRICTS[this.#plan.districts.getOrThrow(county)];
  }

  #describe(county: number): string {
    return `${this.#atlas.counties[county].name} · ${this.#districtOf(county).name}`;
  }
}
