// What the workers of the pool run. With an import, the module loads only if it has been bundled.
import { Vector } from "@firn/collections";

export const length = (row) => Math.hypot(...Vector.from(row));
export const area = ({ w, h }) => w * h;
