// Installs the packages beside the root that a script needs. A folder with no package.json stands for those inside it.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function install(folder) {
  if (!existsSync(join(folder, "package.json"))) {
    for (const name of readdirSync(folder)) install(join(folder, name));
    return;
  }
  const installedAt = changedAt(join(folder, "node_modules/.package-lock.json"));
  if (installedAt > changedAt(join(folder, "package-lock.json"))) return;
  execSync("npm ci --prefer-offline --no-audit --no-fund", { cwd: folder, stdio: "inherit" });
}

for (const folder of process.argv.slice(2)) install(folder);
