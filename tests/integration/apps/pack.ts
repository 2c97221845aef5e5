import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Packs the library into a folder outside the project, where no app can find our node_modules. */
export default function pack({ provide }) {
  const folder = mkdtempSync(join(tmpdir(), "gargoyle-flags-apps-"));
  execFileSync("npm", ["pack", "--silent", "--pack-destination", folder]);
  provide("tarball", join(folder, readdirSync(folder)[0]));
  return () => rmSync(folder, { recursive: true, force: true });
}
