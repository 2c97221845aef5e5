/* global derive, mountListener, observe, on, passFrames, perFrame, trigger, watch */
import { beforeEach, expect, test } from "vitest";
import { useBrowser, useVite } from "./browser";

const url = useVite("tests/integration/browser/pages");
const open = useBrowser();
let page;

beforeEach(async () => {
  page = await open(`${url()}frames.html`);
  await page.waitForFunction("globalThis.passFrames");
});

test("ten events in one frame give one computation and one draw", async () => {
  const log = await page.evaluate(async () => {
    const log = [];
    const list = derive(() => (log.push("compute"), watch("camera")));
    observe(perFrame(() => void log.push(`draw ${list()}`)));
    await passFrames(3);
    for (let time = 0; time < 10; time++) await trigger("camera");
    await passFrames(3);
    return log;
  });
  expect(log).toEqual(["compute", "draw 0", "compute", "draw 10"]);
});

test.each(["before", "after"])(
  "under a loop that asks for its next frame %s it triggers, perFrame draws in each frame",
  async (when) => {
    const frames = await page.evaluate(async (when) => {
      const frames = [];
      observe(perFrame(() => void (watch("camera") && frames.push(document.timeline.currentTime))));
      await passFrames(3);
      for (let frame = 0; frame < 60; frame++) {
        const next = when === "before" && new Promise(requestAnimationFrame);
        await trigger("camera");
        await (next || new Promise(requestAnimationFrame));
      }
      await passFrames(2);
      return frames;
    }, when);
    expect(frames.length).toBeGreaterThanOrEqual(59);
    expect(new Set(frames).size).toBe(frames.length);
  },
);

test.each(["observe", "on"])(
  "with %s, a draw that fires its own flag runs once in each frame, and then asks for none",
  async (form) => {
    const [frames, laterRequests] = await page.evaluate(async (form) => {
      const frames = [];
      const draw = perFrame(() => {
        if (watch("camera") === 0) return;
        frames.push(document.timeline.currentTime);
        if (frames.length < 110) trigger("camera");
      });
      if (form === "on") on("camera", draw);
      else observe(draw);
      trigger("camera");
      await passFrames(113);
      let requests = 0;
      globalThis.requestAnimationFrame = () => requests++;
      await new Promise((resolve) => setTimeout(resolve, 100));
      return [frames, requests];
    }, form);
    expect([frames.length, new Set(frames).size, laterRequests]).toEqual([110, 110, 0]);
  },
);

test("given to useOn, perFrame keeps its pace through renders, and ends at the unmount", async () => {
  const counts = await page.evaluate(async () => {
    const counts = [];
    const { render, unmount } = mountListener("camera", () => void counts.push(watch("camera")));
    for (let time = 0; time < 5; time++) {
      render();
      await trigger("camera");
    }
    await passFrames(3);
    await trigger("camera");
    unmount();
    await passFrames(3);
    return counts;
  });
  expect(counts).toEqual([5]);
});
