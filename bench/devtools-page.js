// Runs in the page: what `diagnose` and the panel cost.
import { createSession, getSession } from "gargoyle-flags";
import { diagnose } from "gargoyle-flags/debug";
import { mountDevtools } from "gargoyle-flags/devtools";
import { SnapshotController, WatchController } from "gargoyle-flags/lit";
import { createRows, time, times } from "./portable.js";

/** The frames drawn in each second, and the longest gap between two, over three seconds. */
async function watchFrames() {
  const stamps = [];
  while (!stamps.length || stamps.at(-1) - stamps[0] < 3000) {
    await new Promise(requestAnimationFrame);
    stamps.push(performance.now());
  }
  const gaps = stamps.slice(1).map((stamp, at) => stamp - stamps[at]);
  return { rate: (1000 * gaps.length) / (stamps.at(-1) - stamps[0]), gap: Math.max(...gaps) };
}

globalThis.measureDiagnose = async (views, size, isShared) => {
  const session = createSession().init("rows");
  const { check, problems } = diagnose();
  const shared = createRows(size);
  const data = times(views, () => (isShared ? shared : createRows(size)));
  // A host that draws nothing, so that only the library is timed.
  const host = { addController() {}, requestUpdate() {} };
  const mount = time(() => {
    for (const rows of data) new WatchController(host, "rows", () => rows, session).hostConnected();
  });
  const checking = Math.min(...times(3, () => time(check)));
  const { gap } = await watchFrames();
  data.at(-1).at(-1).quantity++;
  while (!problems.length) await new Promise((resolve) => setTimeout(resolve, 100));
  return { mount, checking, gap };
};

/** The share is of the time that the checks' own tasks take, over 20 seconds with a mistake in them. */
globalThis.measureDerived = async (isList) => {
  const session = createSession().init("rows");
  const rows = createRows(100_000);
  const host = { addController() {}, requestUpdate() {} };
  for (let at = 0; at < 100; at++) {
    const value = session.derive(() => {
      session.watch("rows");
      const chosen = rows.filter(({ id }) => id % 100 === at);
      return isList ? chosen : chosen.reduce((sum, row) => sum + row.price * row.quantity, 0);
    });
    new SnapshotController(host, value, session).hostConnected();
  }
  let busy = 0;
  for (const name of ["setTimeout", "setInterval"]) {
    const start = globalThis[name];
    globalThis[name] = (task, ms) => start(() => (busy += time(task)), ms);
  }
  const { problems } = diagnose({ write() {} });
  const start = performance.now();
  const gaps = [(await watchFrames()).gap];
  rows.push({ ...rows[7] });
  while (!problems.length || performance.now() - start < 20_000)
    gaps.push((await watchFrames()).gap);
  return { share: (100 * busy) / (performance.now() - start), gap: Math.max(...gaps) };
};

/** Each row has a flag and a derived value, which reads one shared maximum. The app is idle. */
globalThis.measureGraph = async (size) => {
  const { derive, init, observe, watch } = getSession();
  const rows = createRows(size);
  init(rows);
  const maximum = derive(() => (watch(rows), Math.max(...rows.map(({ price }) => price))));
  for (const row of rows) observe(derive(() => (watch(row), row.price / maximum())));
  const { check } = diagnose();
  const { gap } = await watchFrames();
  return { checking: Math.min(...times(3, () => time(check))), gap };
};

/** What `trigger` itself takes, for a flag with 5,000 subscribers. Their runs are not timed. */
globalThis.measureFeed = (areDerived) => {
  const session = createSession().init("feed");
  for (let at = 0; at < 5000; at++) {
    const read = () => void session.watch("feed");
    session.observe(areDerived ? session.derive(read) : read);
  }
  function timeTrigger() {
    session.flush();
    return time(() => session.trigger("feed"));
  }
  const timeMedian = () => times(101, timeTrigger).sort((a, b) => a - b)[50];
  const alone = timeMedian();
  mountDevtools(session);
  return { alone, withPanel: timeMedian() };
};

globalThis.measurePanel = async (tab) => {
  const flags = times(10_000, (index) => `flag${index}`);
  const session = createSession().init(flags);
  let runs = 0;
  for (const flag of flags) session.on(flag, () => void runs++);
  mountDevtools(session, { open: true });
  document.body.lastChild.shadowRoot.querySelectorAll("[role=tab]")[tab].click();
  const start = performance.now();
  let fired = 0;
  // Half of them are among the flags in view.
  setInterval(() => {
    for (; fired < performance.now() - start; fired++) {
      session.trigger(flags[fired % 2 ? fired % 10 : fired % 10_000]);
      session.flush();
    }
  }, 10);
  const frames = await watchFrames();
  if (runs < 2900) throw new Error("The triggers fell behind");
  return frames;
};
