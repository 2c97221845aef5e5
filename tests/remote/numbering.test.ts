import { afterEach, expect, test, vi } from "vitest";
import { decode, encode } from "../../src/remote/message";
import { GapFinder, Numberer } from "../../src/remote/redis/numbering";

afterEach(() => void vi.useRealTimers());

const text = encode({ from: "x", flags: ["a"] });

function setUp(clockOptions?) {
  vi.useFakeTimers(clockOptions);
  const gaps = new GapFinder();
  gaps.caughtUp();
  vi.advanceTimersByTime(1);
  return { gaps, hear: (message) => gaps.followsGap(decode(message)) };
}

test("a lost message shows at the next, or at the first repeat, and then no more", () => {
  const { hear } = setUp();
  const repeats = [];
  const sender = new Numberer((repeat) => repeats.push(hear(repeat)));
  const send = () => sender.number(text).text;
  expect([hear(send()), (send(), hear(send())), hear(send())]).toEqual([false, true, false]);
  send();
  vi.runAllTimers();
  expect(repeats).toEqual([true, false, false, false]);
});

test("what was refused, or sent before the last catch-up, is no gap", () => {
  const { gaps, hear } = setUp();
  const sender = new Numberer(() => {});
  sender.number(text).undo();
  expect(hear(sender.empty())).toBe(false);
  sender.number(text);
  vi.advanceTimersByTime(1);
  gaps.caughtUp();
  expect(hear(sender.empty())).toBe(false);
});

test("a receiver forgets all but 1,000 senders, and fires for none of their repeats", () => {
  // The fake clock would search all the senders' timers at each step.
  const { hear } = setUp({ toFake: ["performance"] });
  const senders = Array.from({ length: 5000 }, () => new Numberer(() => {}));
  const heard = senders.map(
    (sender) => (vi.advanceTimersByTime(1), hear(sender.number(text).text)),
  );
  // Only one that is remembered can be known to have sent more, so long ago.
  const claim = (sender) => hear(sender.empty().replace('"sent":1', '"sent":2'));
  expect([claim(senders[4000]), claim(senders[3000])]).toEqual([true, false]);
  expect(new Set([...heard, ...senders.map((sender) => hear(sender.empty()))])).toEqual(
    new Set([false]),
  );
});

test("other text, and a message that the numbers would make too long, go as they are", () => {
  const sender = new Numberer(() => {});
  for (const other of ["hello", encode({ from: "x", flags: ["a".repeat(65_490)] })])
    expect(sender.number(other).text).toBe(other);
});
