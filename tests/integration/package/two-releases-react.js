// Run by check-package.js, with the module of one release and that of the other as its arguments,
// and then the version of the earlier one.
import assert from "node:assert/strict";
import { Window } from "happy-dom";

const window = new Window();
Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
globalThis.navigator ??= window.navigator;
const { act, createElement: h } = await import("react");
const { createRoot } = await import("react-dom/client");
const releases = [await import(process.argv[2]), await import(process.argv[3])];
const current = releases.find(({ isCurrent }) => isCurrent);
const earlier = releases.find(({ isCurrent }) => !isCurrent);

async function mount(tree) {
  const element = document.createElement("div");
  const root = createRoot(element);
  await act(async () => root.render(tree));
  return { element, unmount: () => act(async () => root.unmount()) };
}

// The hooks of both follow a session of either, and leave nothing behind.
for (const session of releases.map((release) => release.createSession().init("rows"))) {
  const rows = ["a"];
  const heard = [];
  const text = session.derive(() => (session.watch("rows"), rows.join("")));
  let scope;
  function Current() {
    scope = current.useScope();
    current.useOn("rows", () => void heard.push(text()), { immediate: true });
    return [current.useSnapshot(text), current.useWatch("rows", () => rows.length)];
  }
  const Earlier = () => earlier.useWatch("rows", () => rows.at(-1), session);
  const { check, stop } = current.diagnose(session, { write() {} });
  const app = await mount(h(current.SessionProvider, { session }, h(Current), h(Earlier)));

  rows.push("b");
  assert.throws(check, { code: "MISSED_TRIGGER" });
  await act(async () => session.trigger("rows"));
  check();
  assert.deepEqual([app.element.textContent, heard], ["ab2b", ["a", "ab"]]);

  stop();
  await app.unmount();
  const { runs } = current.record(session);
  await act(async () => session.trigger("rows"));
  assert.deepEqual([runs, scope.disposed], [[], true]);
}

// From 0.4.0 on, each sees the other's provider.
for (const [provider, user] of process.argv[4] >= "0.4.0"
  ? [releases, releases.toReversed()]
  : []) {
  const session = provider.createSession({ id: "provided" });
  const Child = () => user.useSession().id;
  const app = await mount(h(provider.SessionProvider, { session }, h(Child)));
  assert.equal(app.element.textContent, "provided");
  await app.unmount();
}
await window.happyDOM.close();
