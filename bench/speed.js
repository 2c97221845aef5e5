import { EMITTERS, SIGNALS } from "./libraries.js";
import { inProcess, printTable, rounded } from "./tools.js";
import { workloads } from "./workloads.js";

const OURS = "gargoyle-flags";
const PEERS = [...EMITTERS, ...SIGNALS];
const PROCESSES = 5;

const headlines = [];
const ratios = [];
workloads.forEach(({ title, peers, rival, heap }, index) => {
  const samples = Object.fromEntries([OURS, ...peers].map((name) => [name, []]));
  // Noise only ever adds time, so the libraries take turns and each keeps its best sample.
  for (let round = 0; round < PROCESSES; round++) {
    for (const name in samples) samples[name].push(inProcess("measure.js", name, index));
  }
  const figure = (name) =>
    name === "signals" ? Math.min(...SIGNALS.map(figure)) : Math.min(...samples[name]);
  const show = (name) => `${rounded(figure(name))} ${heap ? "B" : "µs"}`;
  const ratio = (name) => figure(OURS) / figure(name);
  headlines.push([title, show(OURS), `${ratio(rival).toFixed(2)} × ${rival}`]);
  ratios.push([title, ...PEERS.map((name) => (samples[name] ? rounded(ratio(name)) : "n/a"))]);
});

printTable(["Workload", "Ours", "Ratio"], headlines);
printTable(["Ours ÷ theirs", ...PEERS], ratios);
