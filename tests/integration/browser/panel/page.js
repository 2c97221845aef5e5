import { createSession, debounce, throttle } from "gargoyle-flags";
import { mountDevtools } from "gargoyle-flags/devtools";
import { WatchController } from "gargoyle-flags/lit";
import { useSnapshot, useWatch } from "gargoyle-flags/react";
import { createElement } from "react";
import { flushSync } from "react-dom";
import { createRoot } from "react-dom/client";
import FocusLock from "react-focus-lock";

const session = createSession().init("filter", "rows");
const stop = mountDevtools(session);

const table = session.scope("table").init("sorted");
const total = session.derive(function total() {
  return session.watch("rows");
});
session.on("filter", () => session.trigger("rows"), { name: "recompute" });
table.on(["rows", "sorted"], () => {}, { name: "drawTable" });
session.observe(() => void total(), { name: "drawTotal" });

/** As a page holds its components. The tools hold no view and no session. */
const controllers = [];

/** The least that counts as a mounted view. */
function mountView(flag, read, home = session) {
  const host = { addController() {}, requestUpdate() {} };
  const controller = new WatchController(host, flag, read, home);
  controllers.push(controller);
  controller.hostConnected();
}

/** A React view of each read. They share a listener. */
function mountGroup(flag, reads) {
  const Row = ({ read }) => useSnapshot(flag, read, session);
  const rows = reads.map((read, key) => createElement(Row, { read, key }));
  flushSync(() => createRoot(document.createElement("div")).render(rows));
}

/** A React view that follows what `read` watches, and calls it while it renders. */
function mountReader(read) {
  const Reader = () => useWatch(read, session);
  flushSync(() => createRoot(document.createElement("div")).render(createElement(Reader)));
}

/** What the page has heard of the user. */
const heard = [];

function listenToTyping() {
  const keys = ["keydown", "keypress", "keyup"];
  const edits = ["beforeinput", "textInput", "input", "compositionstart", "compositionend"];
  for (const type of [...keys, ...edits, "copy", "paste"])
    document.addEventListener(type, ({ key = "" }) => heard.push(`${type} ${key}`), true);
}

function mountLockedField() {
  const root = createRoot(document.body.appendChild(document.createElement("div")));
  flushSync(() =>
    root.render(createElement(FocusLock, {}, createElement("input", { id: "field" }))),
  );
}

/** It saves at its `blur`. Like a dialog library, it takes the focus back from any other element. */
function mountTrappedField(isInShadow) {
  const box = document.body.appendChild(document.createElement("div"));
  const field = document.createElement("input");
  (isInShadow ? box.attachShadow({ mode: "open" }) : box).append(field);
  field.focus();
  field.addEventListener("blur", () => heard.push(`saved ${field.value}`));
  document.addEventListener("focusin", () => field.focus(), true);
  document.addEventListener("focusout", ({ relatedTarget }) => {
    if (relatedTarget) setTimeout(() => field.focus());
  });
}

Object.assign(globalThis, {
  heard,
  listenToTyping,
  mountLockedField,
  mountTrappedField,
  mountReader,
  session,
  mountGroup,
  stopPanel: stop,
  mountView,
  mountDevtools,
  createSession,
  debounce,
  throttle,
});
