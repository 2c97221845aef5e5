/* global session, seen, bridge, createSession, startWorker */
import { expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/tabs");
const otherUrl = useVite("tests/integration/browser/tabs");
const open = useBrowser();

test("one trigger refreshes three tabs once each, with no echo, though listeners throw", async () => {
  const tabs = [await open(url()), await open(url()), await open(url())];
  let fences = 0;
  /** Messages keep their order, so once each tab's fence has come, so has any echo before it. */
  async function fence(tab) {
    await tab.evaluate(() => session.trigger("fence"));
    fences++;
    for (const each of tabs)
      await each.waitForFunction((count) => session.watch("fence") === count, fences);
  }

  for (const [index, writer] of [tabs[0], tabs[2]].entries()) {
    await writer.evaluate(() => session.trigger("rows"));
    for (const tab of [writer, ...tabs]) await fence(tab);
    const states = await Promise.all(tabs.map((tab) => tab.evaluate(() => seen)));
    expect(states).toEqual(Array(3).fill({ refreshes: index + 1, errors: 2 * (index + 1) }));
  }
});

test("a Web Worker hears a job and answers it", async () => {
  const tab = await open(url());
  const counts = await tab.evaluate(async () => {
    bridge(session, startWorker(), ["job", "done"]);
    session.trigger("job");
    await new Promise((resolve) => session.on("done", resolve));
    return [session.watch("job"), session.watch("done")];
  });
  expect(counts).toEqual([1, 1]);
});

test("a Web Worker that has set self.window hears a job and answers it", async () => {
  const tab = await open(url());
  await tab.evaluate(() => {
    bridge(session, startWorker("with window"), ["job", "done"]);
    session.trigger("job");
  });
  await expect.poll(() => tab.evaluate(() => session.watch("done")), { timeout: 10_000 }).toBe(1);
});

test("a browser's MessagePort is started", async () => {
  const tab = await open(url());
  const count = await tab.evaluate(async () => {
    const { port1, port2 } = new MessageChannel();
    const other = createSession().init("job");
    bridge(session, port1, "job");
    bridge(other, port2, "job");
    session.trigger("job");
    await new Promise((resolve) => other.on("job", resolve));
    return other.watch("job");
  });
  expect(count).toBe(1);
});

/** Adds a frame with the same page, and returns it once that has loaded. */
async function addFrame(tab, address) {
  await tab.evaluate(
    (src) => void document.body.append(Object.assign(document.createElement("iframe"), { src })),
    address,
  );
  const frame = await (await tab.locator("iframe").last().elementHandle()).contentFrame();
  await frame.waitForFunction(() => globalThis.session);
  return frame;
}

test.each([
  ["frames[0]", "parent"],
  ["frames[0]", "window"],
  ["window", "parent"],
])("a page on %s and its frame on %s hear each other", async (outer, inner) => {
  const tab = await open(url());
  const frame = await addFrame(tab, url());
  await tab.evaluate(`void bridge(session, ${outer}, ["job", "done"])`);
  await frame.evaluate(
    `bridge(session, ${inner}, ["job", "done"]); void session.on("job", () => session.trigger("done"))`,
  );
  await tab.evaluate(() => session.trigger("job"));
  await tab.waitForFunction(() => session.watch("done"));
  for (const each of [tab, frame])
    expect(await each.evaluate(() => session.watch(["job", "done"]))).toBe(2);
});

test("a frame of another origin fires nothing, and is refused with a remedy that works", async () => {
  const tab = await open(url());
  await tab.evaluate(() => void bridge(session, window, ["job"]));
  const refusal = (target) =>
    `try { bridge(session, ${target}, "job") } catch (error) { error.message }`;
  const early = await tab.evaluate(
    `document.body.append(Object.assign(document.createElement("iframe"), { src: "${otherUrl()}" })); ${refusal("frames[0]")}`,
  );
  const frame = await addFrame(tab, otherUrl());
  const late = [await tab.evaluate(refusal("frames[1]")), await frame.evaluate(refusal("parent"))];
  expect([early, ...late]).toEqual(Array(3).fill(expect.stringContaining("MessageChannel")));

  await tab.evaluate(() =>
    addEventListener("message", ({ ports }) => ports[0] && bridge(session, ports[0], "done")),
  );
  await frame.evaluate(() => {
    const { port1, port2 } = new MessageChannel();
    parent.postMessage('{"gargoyle":1,"from":"other","flags":["job"]}', "*");
    parent.postMessage("port", "*", [port2]);
    bridge(session, port1, "done");
    session.trigger("done");
  });
  await tab.waitForFunction(() => session.watch("done"));
  expect(await tab.evaluate(() => session.watch("job"))).toBe(0);
});

test("a service worker is refused with the remedy, unless the bridge only sends", async () => {
  const tab = await open(url());
  const message = await tab.evaluate(async () => {
    await navigator.serviceWorker.register("/service-worker.js");
    const { active } = await navigator.serviceWorker.ready;
    bridge(session, active, { send: "job" });
    const echoed = new Promise((resolve) => (navigator.serviceWorker.onmessage = resolve));
    session.trigger("job");
    await echoed;
    try {
      bridge(session, active, "job");
    } catch (error) {
      return error.message;
    }
  });
  expect(message).toContain("MessageChannel");
});

test("a worker that awaits before it bridges misses earlier messages, but its port does not", async () => {
  const tab = await open(url());
  const counts = await tab.evaluate(async () => {
    const worker = new Worker("/late-worker.js", { type: "module" });
    const { port1, port2 } = new MessageChannel();
    worker.postMessage("port", [port2]);
    bridge(session, worker, { send: "job" });
    bridge(session, port1, { send: "done" });
    session.trigger("job", "done");
    session.flush();
    worker.postMessage("go on");
    return (await new Promise((resolve) => (worker.onmessage = resolve))).data;
  });
  expect(counts).toEqual([0, 1]);
});

test("a page that comes back from the back-forward cache fires what it receives by broadcast", async () => {
  const tab = await open(url());
  const counts = await tab.evaluate(() => {
    const stop = bridge(session, new BroadcastChannel("restored"), { receive: "job" });
    const show = (persisted) => {
      dispatchEvent(new PageTransitionEvent("pageshow", { persisted }));
      return session.watch("job");
    };
    return [show(false), show(true), (stop(), show(true))];
  });
  expect(counts).toEqual([0, 1, 1]);
});
