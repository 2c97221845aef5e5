/* global session, seen, bridge, createSession, startWorker */
import { expect, test } from "vitest";
import { startLive } from "../examples/live-server";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/browser/tabs");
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

test("the live example shows one window's note in another, as text", async () => {
  const address = await startLive();
  const windows = [await open(address), await open(address)];
  await windows[0].getByLabel("Note").fill("<b>hello</b>");
  await windows[0].keyboard.press("Enter");
  for (const page of windows) expect(await page.locator("li").textContent()).toBe("<b>hello</b>");
});
