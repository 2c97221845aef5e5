// The live example, as a hurried visitor uses it on a bad network.
import { beforeEach, expect, test } from "vitest";
import { startLive, stopLive } from "../live-server";
import { useBrowser } from "./browser";

const NO_ANSWER = "The server did not answer. Trying again…";
const open = useBrowser();
let address;

beforeEach(async () => void (address = await startLive()));

const eventually = (read) => expect.poll(read, { timeout: 12_000 });
const stored = async () => (await fetch(`${address}checklist`)).json();
const put = (item, count) =>
  fetch(`${address}checklist?item=${item}&count=${count}`, { method: "PUT" });

/** Waits until the page shows exactly these ticks, notes and messages. */
function expectShown(page, expected) {
  const describe = () => ({
    ticked: [...document.querySelectorAll(":checked")].map((box) =>
      box.parentNode.textContent.trim(),
    ),
    notes: [...document.querySelectorAll("small:not(:empty)")].map((note) => note.textContent),
    alert: document.querySelector("[role=alert]").textContent,
    status: document.querySelector("[role=status]").textContent,
  });
  const calm = { ticked: [], notes: [], alert: "", status: "" };
  return eventually(() => page.evaluate(describe)).toEqual({ ...calm, ...expected });
}

/** Opens the page, and waits for the read at its start and the one when its socket opens. */
async function visit(prepare?) {
  let reads = 0;
  async function countReads(page) {
    page.on("requestfinished", (request) => (reads += Number(request.url().endsWith("checklist"))));
    await prepare?.(page);
  }
  const page = await open(`${address}?x=1`, countReads, /net::ERR_|status of 503/);
  await eventually(() => reads).toBe(2);
  return page;
}

/** Hands the page's requests of one method to `handle`, until the returned function is called. */
async function intercept(page, method, handle) {
  let isOn = true;
  await page.route(/\/checklist/, (route) =>
    isOn && route.request().method() === method ? handle(route) : route.fallback(),
  );
  return () => (isOn = false);
}

/** Lets the server answer each read at once, and keeps a function that delivers each answer. */
async function holdReplies(page) {
  const replies = [];
  const stop = await intercept(page, "GET", async (route) => {
    const json = await stored();
    replies.push(async () => {
      const finished = page.waitForEvent("requestfinished", (each) => each === route.request());
      await Promise.all([finished, route.fulfill({ json })]);
    });
  });
  return { replies, stop };
}

/** A socket that opens, and then carries nothing. */
const deafSocket = (page) => page.routeWebSocket(/./, () => {});

test("a tick in one window of the live page reaches another through the bridge", async () => {
  const windows = [await visit((page) => page.clock.install()), await visit()];
  // With the timers stopped, only the flag can cause a read.
  await windows[0].clock.pauseAt(Date.now() + 60_000);
  await windows[1].getByLabel("Tent").click();
  for (const page of windows) await expectShown(page, { ticked: ["Tent"] });
});

test("fast toggles in two windows all count, and the keyboard keeps its box", async () => {
  const [left, right] = [await visit(), await visit()];
  await Promise.all([
    left.getByLabel("Tent").dblclick(),
    right.getByLabel("Map").click({ clickCount: 3 }),
  ]);
  await left.getByLabel("Water").focus();
  for (let press = 0; press < 7; press++) await left.keyboard.press("Space");
  await eventually(stored).toEqual({ Tent: 2, Map: 3, Water: 7 });
  for (const page of [left, right]) await expectShown(page, { ticked: ["Map", "Water"] });
});

test("a save whose connection drops is shown and repeated, and counts once", async () => {
  const page = await visit();
  let attempts = 0;
  const mend = await intercept(page, "PUT", async (route) => {
    await route.fetch();
    attempts++;
    await route.abort("connectionreset");
  });
  await page.getByLabel("Tent").click();
  const alert = `A change may not be saved. ${NO_ANSWER}`;
  await expectShown(page, { ticked: ["Tent"], notes: ["Not confirmed"], alert });
  await eventually(() => attempts).toBeGreaterThan(1);
  mend();
  await expectShown(page, { ticked: ["Tent"] });
  expect(await stored()).toEqual({ Tent: 1 });
});

test("a save that hangs is shown, holds up no later save, and is repeated", async () => {
  const page = await visit();
  const mend = await intercept(page, "PUT", (route) =>
    route.request().url().includes("Tent") ? undefined : route.fallback(),
  );
  await page.getByLabel("Tent").click();
  await expectShown(page, { ticked: ["Tent"], notes: ["Saving…"] });
  await page.getByLabel("Map").click();
  await eventually(stored).toEqual({ Map: 1 });
  const alert = `A change may not be saved. ${NO_ANSWER}`;
  await expectShown(page, { ticked: ["Tent", "Map"], notes: ["Not confirmed"], alert });
  mend();
  await expectShown(page, { ticked: ["Tent", "Map"] });
  expect(await stored()).toEqual({ Tent: 1, Map: 1 });
});

test("a save that arrives late does not undo a later toggle of its item", async () => {
  const page = await visit();
  const held = [];
  const mend = await intercept(page, "PUT", (route) => held.push(route));
  await page.getByLabel("Tent").click();
  await eventually(() => held.length).toBe(1);
  mend();
  await page.getByLabel("Tent").click();
  await eventually(stored).toEqual({ Tent: 2 });
  await held[0].fulfill({ response: await held[0].fetch() });
  expect(await stored()).toEqual({ Tent: 2 });
  await expectShown(page, {});
});

test.each([
  ["is cut off", (route) => route.abort(), NO_ANSWER],
  ["hangs", () => {}, NO_ANSWER],
  [
    "is refused",
    (route) => route.fulfill({ status: 503, body: "<b>Busy</b>." }),
    "<b>Busy</b>. Trying again…",
  ],
])("a read that %s is reported as text, and tried again", async (_, fail, message) => {
  const page = await visit();
  const mend = await intercept(page, "GET", fail);
  await put("Tent", 1);
  await expectShown(page, { status: `This list may be out of date. ${message}` });
  mend();
  await expectShown(page, { ticked: ["Tent"] });
});

test("the boxes are disabled until a first read succeeds", async () => {
  let mend;
  const failReads = async (page) => (mend = await intercept(page, "GET", (route) => route.abort()));
  const page = await open(address, failReads, /net::ERR_/);
  await expectShown(page, { status: `This list may be out of date. ${NO_ANSWER}` });
  expect(await page.locator("input:enabled").count()).toBe(0);
  mend();
  await eventually(() => page.locator("input:enabled").count()).toBe(5);
});

test("a reply is shown while newer reads are on their way, but never after a newer one", async () => {
  const page = await visit();
  const { replies } = await holdReplies(page);
  for (const [index, item] of ["Tent", "Stove", "Map"].entries()) {
    await put(item, 1);
    await eventually(() => replies.length).toBe(index + 1);
  }
  await replies[0]();
  await expectShown(page, { ticked: ["Tent"] });
  await replies[2]();
  await expectShown(page, { ticked: ["Tent", "Stove", "Map"] });
  await replies[1]();
  await expectShown(page, { ticked: ["Tent", "Stove", "Map"] });
});

test("a saved tick stays in its box until the page has read it back", async () => {
  const page = await visit(deafSocket);
  const { replies } = await holdReplies(page);
  await page.getByLabel("Tent").click();
  await eventually(() => replies.length).toBe(1);
  await expectShown(page, { ticked: ["Tent"], notes: ["Saving…"] });
  await replies[0]();
  await expectShown(page, { ticked: ["Tent"] });
});

test("a tick that loses to changes from another window says so, and can be made again", async () => {
  const page = await visit(deafSocket);
  await put("Tent", 2);
  await page.getByLabel("Tent").click();
  await expectShown(page, { notes: ["Changed elsewhere"] });
  await page.getByLabel("Tent").click();
  await expectShown(page, { ticked: ["Tent"] });
  expect(await stored()).toEqual({ Tent: 3 });
});

test("leaving the live page asks first only while a change is unsaved", async () => {
  const page = await visit();
  const dialogs = [];
  page.on("dialog", (dialog) => [dialogs.push(dialog.type()), dialog.dismiss()]);
  const mend = await intercept(page, "PUT", (route) => route.abort());
  await page.getByLabel("Tent").click();
  await page.close({ runBeforeUnload: true });
  await eventually(() => dialogs).toEqual(["beforeunload"]);
  mend();
  await expectShown(page, { ticked: ["Tent"] });
  await page.reload();
  expect(dialogs).toEqual(["beforeunload"]);
});

test("a socket that dies without closing leaves the page behind for 15 seconds at most", async () => {
  const page = await visit((each) => Promise.all([each.clock.install(), deafSocket(each)]));
  await expectShown(page, {});
  await put("Tent", 1);
  await page.clock.runFor(15_000);
  await expectShown(page, { ticked: ["Tent"] });
});

test("a server's restart is reported, and a tick made meanwhile reaches both windows", async () => {
  const [left, right] = [await visit(), await visit()];
  await left.getByLabel("Map").click();
  for (const page of [left, right]) await expectShown(page, { ticked: ["Map"] });
  const restart = await stopLive(address);
  const status = "This list may be out of date. The connection is lost. Trying again…";
  await expectShown(right, { ticked: ["Map"], status });
  await left.getByLabel("Tent").click();
  await eventually(() => left.locator("small").first().textContent()).toBe("Not confirmed");
  await restart();
  // This server keeps the list in memory, so the pages must show that the earlier tick is gone.
  for (const page of [left, right]) await expectShown(page, { ticked: ["Tent"] });
});

test.each([
  ["Kettle", "1", 'The list has no item "Kettle".'],
  ["Tent", "", "The count must be a whole number above 0."],
  ["Tent", "1.5", "The count must be a whole number above 0."],
])("the live server refuses the item %s with the count '%s'", async (item, count, message) => {
  const response = await put(item, count);
  expect([response.status, await response.text()]).toEqual([400, message]);
  expect(await stored()).toEqual({});
});
