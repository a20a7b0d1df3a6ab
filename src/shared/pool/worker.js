/* @ts-self-types="./serve.ts" */

/**
 * The script that each worker of a `WorkerPool` runs. Give it to a bundler as an entry point.
 *
 * @module
 */

// This file is JavaScript so that its URL is the same in the source and in the npm package.
// Without the first line, `deno pack` would write no declarations for any module.
import { serve } from "./serve.ts";

serve();
