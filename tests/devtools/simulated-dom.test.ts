import { Window } from "happy-dom";
import { JSDOM } from "jsdom";
import { afterEach, expect, test, vi } from "vitest";
import { createSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

function useWindow(window) {
  for (const name of ["document", "CSSStyleSheet", "Event", "KeyboardEvent"])
    vi.stubGlobal(name, window[name]);
  for (const name of ["addEventListener", "removeEventListener"])
    vi.stubGlobal(name, window[name].bind(window));
  vi.useFakeTimers();
}

test("mountDevtools does nothing in a jsdom with no constructed style sheets, as Jest has it", () => {
  useWindow(new JSDOM().window);
  delete CSSStyleSheet.prototype.replaceSync;
  const session = createSession();
  const stops = [mountDevtools(session, { open: true }), mountDevtools()];
  expect([document.body.innerHTML, session.events.all.size, vi.getTimerCount()]).toEqual([
    "",
    0,
    0,
  ]);
  for (const stop of stops) stop();
});

test("mountDevtools mounts the panel in a jsdom that can construct a style sheet", () => {
  useWindow(new JSDOM().window);
  const stop = mountDevtools(createSession());
  const mounted = document.body.firstChild?.localName;
  stop();
  expect([mounted, document.body.innerHTML]).toEqual(["gargoyle-devtools", ""]);
});

test("in jsdom, the panel goes on after the flag of its focused row has ended", () => {
  useWindow(new JSDOM().window);
  const session = createSession().init("rows");
  const dialog = session.scope("dialog").init("saved");
  const stop = mountDevtools(session, { open: true });
  const findNames = () => [...document.body.firstChild.shadowRoot.querySelectorAll(".row .name")];
  findNames().at(-1).click();
  dialog.dispose();
  vi.advanceTimersByTime(2000);
  expect(findNames().map((each) => each.textContent)).toEqual(["rows"]);
  stop();
});

test("in happy-dom, the panel lists flags while a web component of the page has the focus", () => {
  useWindow(new Window());
  const component = document.body.appendChild(document.createElement("div"));
  const field = document.createElement("input");
  component.attachShadow({ mode: "open" }).append(field);
  field.focus();

  const stop = mountDevtools(createSession().init("rows"), { open: true });
  vi.advanceTimersByTime(2000);
  const names = [...document.body.lastChild.shadowRoot.querySelectorAll(".row .name")];
  expect(names.map((each) => each.textContent)).toEqual(["rows"]);
  expect(component.shadowRoot.activeElement).toBe(field);
  stop();
});
