// What the diagnosis takes to check a column of a million numbers, beside a plain loop over its words.
import { init } from "gargoyle-flags";
import { diagnose, guard } from "gargoyle-flags/debug";
import { SnapshotController } from "gargoyle-flags/lit";
import { time } from "./portable.js";
import { printTable, rounded } from "./tools.js";

const column = Float64Array.from({ length: 1_000_000 }, (_, at) => at / 7);
const fastest = (fn) => Math.min(...Array.from({ length: 50 }, () => time(fn)));

const [words, sameWords] = [column, column.slice()].map(({ buffer }) => new Uint32Array(buffer));
function compareWords(left, right) {
  for (let at = 0; at < left.length; at++)
    if (left[at] !== right[at]) throw new Error("They differ");
}
const plain = fastest(() => compareWords(words, sameWords));

const observeDerived = ({ derive, observe, watch }, read) => {
  const value = derive(() => (watch("column"), read()));
  observe(() => void value());
};
const buffer = new Float64Array(column.length);
const CASES = {
  "A guard": (session) => guard(session, "column", () => column),
  "A snapshot view"() {
    const view = new SnapshotController({ addController() {} }, "column", () => column);
    view.hostConnected();
    return view;
  },
  "A derived value that refills a buffer with it": (session) =>
    observeDerived(session, () => (buffer.set(column), buffer)),
};

const rows = Object.entries(CASES).map(([title, mount]) => {
  const session = init("column");
  const { check, stop } = diagnose({ write() {} });
  const mounted = mount(session);
  const ms = fastest(check);
  column[999_999]++;
  let problem;
  try {
    check();
  } catch (error) {
    problem = error;
  }
  if (problem?.path !== "column[999999]") throw new Error(`${title} missed the edit`);
  stop();
  mounted?.hostDisconnected?.();
  session.dispose();
  return [title, rounded(ms), (ms / plain).toFixed(2)];
});
printTable(["Checking a million 64-bit numbers", "ms", "× a plain loop over 32-bit words"], rows);
