import { JSDOM } from "jsdom";
import { afterEach, expect, test, vi } from "vitest";
import { createSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test.each([
  ["as Jest has it", ({ CSSStyleSheet }) => delete CSSStyleSheet.prototype.replaceSync],
  ["which can make a style sheet but not adopt it", () => {}],
])("mountDevtools does nothing in a jsdom %s", (_, prepare) => {
  const { window } = new JSDOM();
  prepare(window);
  for (const name of ["document", "CSSStyleSheet"]) vi.stubGlobal(name, window[name]);
  vi.useFakeTimers();
  const session = createSession();
  const stops = [mountDevtools(session, { open: true }), mountDevtools()];
  expect([document.body.innerHTML, session.events.all.size, vi.getTimerCount()]).toEqual([
    "",
    0,
    0,
  ]);
  for (const stop of stops) stop();
});
