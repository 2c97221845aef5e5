import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

export function heapUsed() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

/** Runs a script of this folder in a fresh process, and returns the JSON that it prints. */
export function inProcess(script, ...args) {
  const path = fileURLToPath(new URL(script, import.meta.url));
  const argv = ["--expose-gc", path, ...args.map(String)];
  return JSON.parse(execFileSync(process.execPath, argv, { encoding: "utf8" }));
}

export const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en");

export function printTable(header, rows) {
  const lines = [header, header.map(() => "---"), ...rows];
  console.log(`${lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n")}\n`);
}
