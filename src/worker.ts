/**
 * The script that each worker of a `WorkerPool` runs. Give it to a bundler as an entry point.
 *
 * @module
 */

// Deno packs no declarations at all if an entry point is JavaScript, so this one stands in front.
import "./worker_pool/worker.js";
