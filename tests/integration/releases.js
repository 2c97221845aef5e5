// The earlier releases, built from git, for the package check and the benchmarks.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

export const RELEASES = {
  "0.1.0": "c6a9452",
  "0.2.0": "c002172",
  "0.3.0": "9307d9d",
  "0.4.0": "e6b50bb",
  "0.5.0": "c8c5696",
};

const root = fileURLToPath(new URL("../..", import.meta.url));
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, stdio: ["ignore", "ignore", "inherit"] });

/** Returns the folder of a release, built by its own configuration with today's tools. */
export function buildRelease(version) {
  const home = join(root, ".scratch", "releases", version);
  const folder = join(home, "package");
  if (existsSync(join(home, "built"))) return folder;
  mkdirSync(folder, { recursive: true });
  run(root, "git", "archive", "--output", join(home, "source.tar"), RELEASES[version]);
  run(folder, "tar", "-xf", "../source.tar");

  // The first two releases were minified by terser, which is not among today's tools.
  const { terser } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")).devDependencies;
  if (terser) {
    writeFileSync(join(home, "package.json"), JSON.stringify({ dependencies: { terser } }));
    run(home, "npm", "install", "--prefer-offline", "--no-audit", "--no-fund");
  }
  run(folder, join(root, "node_modules", ".bin", "tsup"), "--no-dts", "--silent");
  writeFileSync(join(home, "built"), "");
  return folder;
}

export const importRelease = (version, entry = "index") =>
  import(/* @vite-ignore */ pathToFileURL(join(buildRelease(version), "dist", `${entry}.js`)).href);
