// Installs the package as users do, from a tarball and from git, and uses it in each way they can.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import shortNames from "../../../short-names.json" with { type: "json" };
import { buildRelease, RELEASES } from "../releases.js";

const root = fileURLToPath(new URL("../../..", import.meta.url));
const tool = (name, home = "tests/integration") => join(root, home, "node_modules", ".bin", name);
const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

const ENTRIES = ["testing", "debug", "devtools", "node", "bridge", "redis"].map(
  (name) => `gargoyle-flags/${name}`,
);

const USE = `
  flags.init("rows");
  flags.observe(() => console.log(flags.watch("rows")));
  flags.trigger("rows");`;

const FAIL = `try { flags.trigger("unknown"); } catch (error) { console.log(error.stack); }`;

const TYPED_USE = `
  import { createSession, trigger } from "gargoyle-flags";
  ${ENTRIES.map((entry, index) => `export * as entry${index} from "${entry}";`).join("\n")}
  declare module "gargoyle-flags" { interface Register { flags: "rows" } }
  const session = createSession().init("a");
  session.events.on("trigger", (event) => event.count.toFixed());
  // @ts-expect-error
  session.events.on("trigger", (event) => event.missing);
  // @ts-expect-error
  session.trigger("b");
  // @ts-expect-error
  trigger("b");`;

function checkInstall(folder, source) {
  mkdirSync(folder);
  const files = {
    "package.json": "{}",
    "import.mjs": `import * as flags from "gargoyle-flags"; ${USE}
 for (const entry of ${JSON.stringify(ENTRIES)}) await import(entry);`,
    "require.cjs": `const flags = require("gargoyle-flags"); ${USE}
 for (const entry of ${JSON.stringify(ENTRIES)}) require(entry);`,
    "fail.mjs": `import * as flags from "gargoyle-flags"; ${FAIL}`,
    "fail.cjs": `const flags = require("gargoyle-flags"); ${FAIL}`,
    "typed.mts": TYPED_USE,
    "typed.cts": TYPED_USE,
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  run(folder, "npm", "install", "--prefer-offline", source);

  const installed = readdirSync(join(folder, "node_modules")).filter((name) => name[0] !== ".");
  assert.deepEqual(installed, ["gargoyle-flags", "mitt"]);
  assert.equal(run(folder, "node", "import.mjs"), "0\n1\n");
  assert.equal(run(folder, "node", "require.cjs"), "0\n1\n");
  assert.match(
    run(folder, "node", "--enable-source-maps", "fail.mjs"),
    /at findFlags \(.*src.core.flags\.ts:\d/,
  );
  assert.match(run(folder, "node", "fail.cjs"), /at findFlags \(/);
  const tsc = [tool("tsc", "."), "--noEmit", "--strict", "--target", "es2022", "typed.mts"];
  run(folder, ...tsc, "typed.cts", "--module", "nodenext");
  run(folder, ...tsc, "--module", "esnext", "--moduleResolution", "bundler");
  console.log(`${basename(folder)}: installs, runs and compiles`);
}

/** An app on a version that no adapter supports must still be able to install the core. */
function checkOldPeers(folder, tarball) {
  const peers = { "@angular/core": 17, react: 17, vue: 2, lit: 2, svelte: 3, redis: 3 };
  for (const [name, major] of Object.entries(peers)) {
    mkdirSync(join(folder, name), { recursive: true });
    writeFileSync(
      join(folder, name, "package.json"),
      JSON.stringify({ name, version: `${major}.0.0` }),
    );
  }
  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", ...Object.keys(peers).map((name) => `file:${name}`));
  run(folder, "npm", "install", "--prefer-offline", "--strict-peer-deps", tarball);
  console.log("old peers: block no install");
}

/** A released field keeps its short name, even once it is retired. */
function checkShortNames(source) {
  const released = JSON.parse(readFileSync(join(source, "short-names.json"), "utf8"));
  for (const [name, short] of Object.entries(released)) {
    const isQueryOfSecondRelease = name === "_query" && !released._queryAsList;
    assert.equal(shortNames[isQueryOfSecondRelease ? "_queryAsList" : name], short, name);
  }
}

/** Promise to users: this release and each earlier one can meet on one page. */
function checkWithRelease(folder, version, tarball) {
  const source = buildRelease(version);
  checkShortNames(source);
  mkdirSync(folder);
  const released = join(folder, "node_modules", "released", "node_modules", "gargoyle-flags");

  writeFileSync(join(folder, "package.json"), "{}");
  run(folder, "npm", "install", "--prefer-offline", tarball);
  for (const name of ["dist", "package.json"]) {
    cpSync(join(source, name), join(released, name), { recursive: true });
  }
  for (const name of ["react", "react-dom", "happy-dom"])
    symlinkSync(join(root, "node_modules", name), join(folder, "node_modules", name));
  // The same file at both places, where the package's name means the one release or the other.
  const entries = ["", "/bridge", "/debug", "/lit", "/react", "/testing"]
    .map((entry) => `export * from "gargoyle-flags${entry}";`)
    .join("\n");
  writeFileSync(join(folder, "current.mjs"), `${entries} export const isCurrent = true;`);
  writeFileSync(join(folder, "node_modules", "released", "index.mjs"), entries);
  for (const name of ["two-releases", "two-releases-react"])
    cpSync(new URL(`${name}.js`, import.meta.url), join(folder, `${name}.mjs`));
  // Whichever loads first makes the context that both use.
  const both = ["./current.mjs", "released/index.mjs"];
  for (const order of [both, both.toReversed()]) {
    run(folder, "node", "two-releases.mjs", ...order, shortNames._createLoose);
    run(folder, "node", "two-releases-react.mjs", ...order, version);
  }
  console.log(`${version}: shares sessions, flags and messages with this release`);
}

const scratch = mkdtempSync(join(tmpdir(), "gargoyle-flags-"));
try {
  run(root, "npm", "pack", "--silent", "--pack-destination", scratch);
  const tarball = join(scratch, readdirSync(scratch)[0]);
  const { size } = statSync(tarball);
  assert.ok(size < 530_000, `The tarball has ${size} bytes`);
  console.log(run(root, tool("publint"), "--strict", tarball));
  console.log(run(root, tool("attw"), "--format", "table-flipped", "--no-color", tarball));
  checkInstall(join(scratch, "from-tarball"), tarball);
  // This one sees the last commit, not the working tree.
  checkInstall(join(scratch, "from-git"), `git+${pathToFileURL(root)}`);
  checkOldPeers(join(scratch, "old-peers"), tarball);
  for (const version in RELEASES) checkWithRelease(join(scratch, version), version, tarball);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
