import { f64, struct } from "@firn/collections";

export const layout = struct({ w: f64, h: f64 });
