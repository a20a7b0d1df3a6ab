/** Rewrites the committed listing of the API. */
import { writeFileSync } from "node:fs";
import { currentListing, listingPath } from "./listing.ts";

writeFileSync(listingPath, await currentListing());
