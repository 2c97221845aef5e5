import type { NextConfig } from "next";

export default { reactCompiler: true, cacheComponents: true } satisfies NextConfig;
