import { Window } from "happy-dom";
import { afterEach, expect, test, vi } from "vitest";
import { createSession } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
});

test("in happy-dom, the panel lists flags while a web component of the page has the focus", () => {
  const window = new Window();
  for (const name of ["document", "CSSStyleSheet", "Event", "KeyboardEvent"])
    vi.stubGlobal(name, window[name]);
  for (const name of ["addEventListener", "removeEventListener"])
    vi.stubGlobal(name, window[name].bind(window));
  vi.useFakeTimers();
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
