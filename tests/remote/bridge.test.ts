import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { bridge } from "gargoyle-flags/bridge";
import { collectErrors, nextTask, runInNode, setUp, thrower, thrownBy } from "../helpers";

const message = (flags, rest?) => JSON.stringify({ gargoyle: 1, from: "peer", flags, ...rest });

/** Bridges a session to a custom channel whose other end is the test. */
function connect(session, flags) {
  const peer = {
    texts: [],
    unsubscribe: vi.fn(),
    sent: () => peer.texts.map((text) => JSON.parse(text).flags),
  };
  peer.send = vi.fn((text) => void peer.texts.push(text));
  const subscribe = (say, open) => Object.assign(peer, { say, open }).unsubscribe;
  peer.stop = bridge(session, { send: peer.send, subscribe }, flags);
  return peer;
}

describe("sending", () => {
  test("a flush sends one message, with the listed flags of its whole cascade", () => {
    const { session, on, trigger, fire } = setUp();
    trigger("a");
    const peer = connect(session, ["a", "b"]);
    fire("c");
    on("a", () => trigger("c"));
    on("c", () => trigger("b"));
    fire("a", "a");
    expect(peer.texts).toEqual([
      expect.stringMatching(/^{"gargoyle":1,"from":"\w+","flags":\["a","b"\]}$/),
    ]);
  });

  test("a scope's flag travels under its plain name", () => {
    const scope = setUp().scope("table").init("own");
    const peer = connect(scope, "own");
    scope.trigger("own");
    scope.flush();
    peer.say(message(["own"]));
    expect([peer.sent(), scope.watch("own")]).toEqual([[["own"]], 2]);
  });

  test("a received flag is not sent back, even after a throw, but what it causes is", () => {
    const { session, on, trigger, flush, fire } = setUp();
    collectErrors(session);
    const peer = connect(session, ["a", "b"]);
    on("a", thrower("boom"), { sync: true });
    on("a", () => trigger("b"), { sync: true, once: true });
    peer.say(message(["a"]));
    flush();
    peer.say(message(["a"]));
    flush();
    peer.say(message(["a"]));
    fire("a");
    expect(peer.sent()).toEqual([["b"], ["a"]]);
  });

  test("a sender ignores its own messages, but not those of a session with the same id", () => {
    const [first, second] = [setUp({ id: "app" }), setUp({ id: "app" })];
    const peers = [connect(first.session, "a"), connect(second.session, "a")];
    first.fire("a");
    for (const peer of peers) peer.say(peers[0].texts[0]);
    expect([first.watch("a"), second.watch("a")]).toEqual([1, 1]);
  });

  test("only a relay passes on what other bridges received", () => {
    const { session, flush } = setUp();
    const peers = [true, true, false].map((relay) =>
      connect(session, { send: "a", receive: "a", relay }),
    );
    peers[0].say(message(["a"]));
    flush();
    expect(peers.map((peer) => peer.sent())).toEqual([[], [["a"]], []]);
  });
});

describe("outages", () => {
  test.each([thrower("down"), () => Promise.reject("down")])(
    "a failed send is reported, and its flags wait for the next open",
    async (fail) => {
      const { session, flush, fire } = setUp();
      const errors = collectErrors(session);
      const peer = connect(session, { send: ["a", "b"] });
      peer.send.mockImplementationOnce(fail);
      fire("a");
      await nextTask();
      for (let index = 0; index < 1000; index++) fire("b");
      expect([errors, peer.send.mock.calls.length]).toEqual([["down"], 1]);
      peer.open();
      peer.open();
      flush();
      expect(peer.sent()).toEqual([["a", "b"]]);
    },
  );

  test("a rejection that comes after the next open is made good at once", async () => {
    const { session, fire } = setUp();
    collectErrors(session);
    const peer = connect(session, { send: "a" });
    peer.send.mockRejectedValueOnce("old connection");
    fire("a");
    peer.open();
    await nextTask();
    expect(peer.sent()).toEqual([["a"]]);
  });

  test("with no handler, the flush throws a failed send", () => {
    const { session, fire } = setUp();
    connect(session, "a").send.mockImplementation(thrower(new Error("down")));
    expect(() => fire("a")).toThrow("down");
  });

  test("each open fires every receive flag once, and sends none of them", () => {
    const { session, watch, flush } = setUp();
    const peer = connect(session, { send: ["a", "c"], receive: ["a", "b", "b"] });
    peer.open();
    peer.open();
    flush();
    expect([["a", "b", "c"].map((flag) => watch(flag)), peer.sent()]).toEqual([[2, 2, 0], []]);
  });
});

describe("what a peer can do", () => {
  /** The counts of a, b and c after `data` arrives on a bridge that receives only a and b. */
  function countsAfter(data) {
    const { session, watch, flush } = setUp();
    const peer = connect(session, { send: ["a", "c"], receive: ["a", "b"] });
    peer.say(data);
    flush();
    expect(peer.texts).toEqual([]);
    return ["a", "b", "c"].map((flag) => watch(flag));
  }
  const holds = (arbitrary, predicate) =>
    fc.assert(fc.property(arbitrary, predicate), { seed: 1, numRuns: 1000 });

  test("it fires only the listed flags, once each", () => {
    const name = fc.oneof(fc.constantFrom("a", "b", "c", "*", "__proto__"), fc.string());
    holds(fc.array(name), (names) => {
      expect(countsAfter(message(names))).toEqual([+names.includes("a"), +names.includes("b"), 0]);
    });
  });

  test("malformed, foreign, oversized and later messages change nothing", () => {
    const other = (isRight) =>
      fc.option(fc.jsonValue(), { nil: undefined }).filter((value) => !isRight(value));
    const notString = other((value) => typeof value === "string");
    const junk = fc.oneof(
      fc.anything({ withTypedArray: true, withNullPrototype: true }),
      fc.json(),
      fc.constant(JSON.parse(message(["a"]))),
      fc.constant("[".repeat(60_000)),
      fc.nat(message(["a"]).length - 1).map((length) => message(["a"]).slice(0, length)),
      fc
        .oneof(
          fc.integer({ min: 2 }),
          fc.constant("1"),
          other((value) => value === 1),
        )
        .map((gargoyle) => message(["a"], { gargoyle })),
      notString.map((from) => message(["a"], { from })),
      notString.map((flag) => message(["a", flag])),
      fc.oneof(fc.constant("a"), other(Array.isArray)).map((flags) => message(flags)),
      fc
        .constantFrom("x".repeat(65_536), "行".repeat(22_000))
        .map((padding) => message(["a"], { padding })),
    );
    holds(junk, (data) => void expect(countsAfter(data)).toEqual([0, 0, 0]));
  });

  test("the limit is exactly 64 KiB", () => {
    expect(countsAfter(message(["a"]).padEnd(65_536))[0]).toBe(1);
    expect(countsAfter(message(["a"]).padEnd(65_537))[0]).toBe(0);
  });

  test("messages of format version 1 are read", () => {
    const flags = ["rows", "größe 行", "__proto__"];
    const session = setUp().init(flags);
    const peer = connect(session, flags);
    for (const line of readFileSync("tests/fixtures/messages-v1.jsonl", "utf8").split("\n"))
      peer.say(line);
    expect(flags.map((flag) => session.watch(flag))).toEqual([2, 1, 1]);
  });

  test("a listener's unhandled error is thrown, but not into the channel", () => {
    const output = runInNode(`
      import { init } from "gargoyle-flags";
      import { bridge } from "gargoyle-flags/bridge";
      process.on("uncaughtException", (error) => console.log(error.message));
      init("a").on("a", () => { throw new Error("boom"); }, { sync: true });
      bridge(init(), { send() {}, subscribe: (_, open) => (open(), console.log("returned"), () => {}) }, "a");`);
    expect(output).toBe("returned\nboom");
  });
});

test.each(["stop", "dispose"])("%s ends both directions", (ending) => {
  const { session, watch, fire } = setUp();
  const scope = session.scope();
  const peer = connect(scope, "a");
  session.on("a", ending === "stop" ? peer.stop : scope.dispose);
  fire("a");
  peer.say(message(["a"]));
  peer.open();
  peer.stop();
  expect([peer.texts, watch("a")]).toEqual([[], 1]);
  expect(peer.unsubscribe).toHaveBeenCalledOnce();
});

test("a session that ends while its channel opens still unsubscribes", () => {
  const { session, on, dispose } = setUp();
  const unsubscribe = vi.fn();
  on("a", dispose, { sync: true });
  bridge(session, { send() {}, subscribe: (_, open) => (open(), unsubscribe) }, "a");
  expect(unsubscribe).toHaveBeenCalledOnce();
});

test("a bridge on a disposed session is inert", () => {
  const { session, dispose } = setUp();
  dispose();
  expect(connect(session, ["a", "unknown"]).say).toBeUndefined();
});

const row = {};
test.each([
  ["UNKNOWN_FLAG", ["a", "nope"]],
  ["UNKNOWN_FLAG", { receive: "nope" }],
  ...[
    row,
    [row],
    { send: [row] },
    { receive: row },
    undefined,
    "",
    { sned: ["a"] },
    { send: "a", relay: "yes" },
  ].map((flags) => ["INVALID_ARGUMENT", flags]),
  ["INVALID_ARGUMENT", "x".repeat(70_000)],
])("refusal %# has the code %s, and touches no channel", (code, flags) => {
  const subscribe = vi.fn();
  const session = setUp().init(row, "x".repeat(70_000));
  expect(thrownBy(() => bridge(session, { send() {}, subscribe }, flags)).code).toBe(code);
  expect(subscribe).not.toHaveBeenCalled();
});

test.each([
  undefined,
  "ws://host",
  {},
  new EventTarget(),
  { send() {} },
  { send: 1, subscribe() {} },
  { send() {}, subscribe() {} },
  { send() {}, subscribe: () => true },
])("%o is refused as a channel", (channel) =>
  expect(thrownBy(() => bridge(setUp().session, channel, "a")).code).toBe("INVALID_ARGUMENT"),
);
