import type { NextConfig } from "next";

export default {
  reactCompiler: true,
  cacheComponents: true,
  redirects: async () => [{ source: "/", destination: "/project/1", permanent: false }],
} satisfies NextConfig;
