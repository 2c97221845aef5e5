// Run by check-package.js, with the module of one release and that of the other as its arguments,
// and then the short name of the method that makes a loose scope.
import assert from "node:assert/strict";

const [one, two] = [await import(process.argv[2]), await import(process.argv[3])];
assert.notEqual(one.init, two.init);
const current = one.isCurrent ? one : two;
const nextTask = () => new Promise(setImmediate);

// They share the default session.
assert.equal(one.init("a", "b"), two.getSession());

// Each tracks the other's flags and derived values, and owns what the other makes.
const foreign = two.createSession().init("c", "d");
const count = foreign.derive(() => one.watch("c"));
const seen = [];
one.observe(() => {
  const branch = count() % 2 ? foreign.watch("d") : "even";
  seen.push([two.watch("a"), two.untrack(() => one.watch("b")), branch].join());
  foreign.on("c", () => seen.push("owned"));
});
for (const [session, flag] of [
  [two, "b"],
  [two, "a"],
  [foreign, "d"],
  [foreign, "c"],
  [foreign, "d"],
  [one, "a"],
]) {
  session.trigger(flag);
  await nextTask();
}
assert.deepEqual(
  seen.filter((each) => each !== "owned"),
  ["0,0,even", "1,1,even", "1,1,1", "1,1,2", "2,1,2"],
);
assert.ok(seen.filter((each) => each === "owned").length <= 1);

// The tools of one read the sessions of the other.
const { trace } = one.record(foreign);
foreign.scope("child").on("d", function draw() {});
foreign.trigger("d");
await one.settled(foreign);
assert.match(trace(), /^trigger d\n {2}run draw/);
assert.match(one.inspect(foreign).graph(), /draw in child/);

// Stores and snapshots work on the sessions of either.
const store = current.defineStore("cart", (session) => session.init("cart"));
for (const session of [one.getSession(), foreign]) {
  store(session).trigger("cart");
  assert.deepEqual([session.watch("cart"), store(session).id], [1, session.id]);
  assert.equal(current.snapshot({ session }).session, session);
}

// A store fires the flags of either, whose records may lack fields, and each listener hears it once.
for (const session of [one, two].map((release) => release.createSession())) {
  const inStore = store(session).init("other");
  const heard = [];
  for (const [name, owner] of Object.entries({ store: inStore, root: session })) {
    owner.on(["cart", "other"], () => void heard.push(`sync ${name}`), { sync: true });
    owner.on(["cart", "other"], () => void heard.push(name));
  }
  inStore.trigger("cart", "other");
  await nextTask();
  assert.deepEqual(heard, ["sync store", "sync root", "store", "root"]);
}

// A view of this release follows the derived values of either, and diagnose checks it.
for (const session of [one.createSession(), two.createSession()]) {
  const data = { rows: 0, updates: 0 };
  const { check, stop } = current.diagnose(session.init("rows"), { write() {} });
  const same = session.derive(() => (session.watch("rows"), data));
  const host = { addController() {}, requestUpdate: () => data.updates++ };
  const view = new current.WatchController(host, () => same().rows, session);
  view.hostConnected();
  data.rows++;
  assert.throws(check, { code: "MISSED_TRIGGER" });
  session.trigger("rows");
  view.hostUpdate();
  assert.deepEqual([view.value, data.updates], [1, 1]);
  stop();
}

// A hot reload of a store ends what it started, and not the session, whichever release made either.
const withStores = [one, two].filter((release) => release.defineStore);
for (const session of [one.createSession(), two.createSession()]) {
  const heard = [];
  for (const [at, release] of [...withStores, ...withStores].entries()) {
    release.defineStore("x", (own) =>
      own
        .init("x")
        .scope("child")
        .on("x", () => void heard.push(at)),
    )(session);
  }
  session.trigger("x");
  await nextTask();
  assert.deepEqual([heard, session.disposed], [[2 * withStores.length - 1], false]);
}

// A loose scope of this release ends with a parent of either, once it has something to end.
for (const parent of [one, two].map((release) => release.createSession().init("rows").scope())) {
  const [used, unused] = ["used", "unused"].map((id) =>
    current.createSession().constructor[process.argv[4]](parent, id),
  );
  let runs = 0;
  used.on("rows", () => void runs++, { sync: true });
  parent.trigger("rows");
  parent.dispose();
  assert.deepEqual([runs, used.disposed, unused.disposed], [1, true, false]);
}

// The diagnosis of either checks the views of either.
for (const [checker, viewer] of withStores.flatMap((each) =>
  withStores.map((other) => [each, other]),
)) {
  const session = viewer.createSession().init("rows");
  const rows = [];
  const { check, stop } = checker.diagnose(session, { write() {} });
  const host = { addController() {}, requestUpdate() {} };
  new viewer.WatchController(host, "rows", () => rows, session).hostConnected();
  check();
  rows.push(1);
  assert.throws(check, { code: "MISSED_TRIGGER", path: "rows[0]" });
  stop();
}

// Each reads the other's messages.
const { port1, port2 } = new MessageChannel();
const [left, right] = [one, two].map((release) => release.createSession().init("ask", "answer"));
one.bridge(left, port1, ["ask", "answer"]);
two.bridge(right, port2, ["ask", "answer"]);
right.on("ask", () => right.trigger("answer"));
left.trigger("ask");
const timer = setTimeout(assert.fail, 10_000, "No answer came");
await new Promise((resolve) => left.on("answer", resolve));
clearTimeout(timer);
port1.close();
