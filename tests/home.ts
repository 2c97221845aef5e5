import { resolve } from "node:path";

/** The package whose dependencies the code that a test writes can import. Those of the root are always there. */
export const home = resolve(process.env.TEST_HOME ?? ".");
