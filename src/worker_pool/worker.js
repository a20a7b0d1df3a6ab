// This file is JavaScript so that its URL is the same in the source and in the npm package.
import { serve } from "./serve.ts";

serve();
