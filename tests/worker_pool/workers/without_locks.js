import "./hide_locks.js";
import "@firn/collections/shared/worker";
