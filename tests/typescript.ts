import { createRequire } from "node:module";

// An import takes three times as long, as Node first scans the whole compiler for its exports.
export const ts = createRequire(import.meta.url)("typescript");
