// One small app in each library, and then what each of our imports costs.
import { fileURLToPath } from "node:url";
import { measureSizes, sizeOf } from "../tests/sizes.js";
import { SMALL_APPS } from "./small-apps.js";

export const AMONG_RIVALS = { resolveDir: "bench" };

export function measureSmallApps() {
  return Object.entries(SMALL_APPS).map(([name, { plain, react }]) => ({
    name,
    plain: sizeOf(plain, AMONG_RIVALS),
    react: sizeOf(react, AMONG_RIVALS),
  }));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  console.table(measureSmallApps());
  console.table(measureSizes());
}
