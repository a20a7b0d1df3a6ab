// Makes this worker look like one of Deno before 2.9, or of an insecure page.
Object.defineProperty(navigator, "locks", { value: undefined });
