// The live example, as a hurried visitor uses it.
import { beforeEach, expect, test } from "vitest";
import { startLive } from "../live-server";
import { useBrowser } from "./browser";

const open = useBrowser();
let address, page, link;

beforeEach(async () => {
  address = await startLive();
  link = { isUp: true };
  const routeSocket = (each) =>
    each.routeWebSocket(/./, (socket) => {
      link.socket = socket;
      if (link.isUp) socket.connectToServer();
      else socket.close();
    });
  page = await open(`${address}?x=1`, routeSocket, /ERR_FAILED/);
});

const textsOf = (selector) =>
  expect.poll(() => page.locator(selector).allTextContents(), { timeout: 20_000 });
const add = () => page.getByRole("button", { name: "Add" });

test("a double click posts once, and what is typed during the save stays", async () => {
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route("**/notes", (route) => held.then(() => route.continue()));
  await page.getByLabel("Note").fill("milk");
  await add().dblclick();
  await page.keyboard.type("tea");
  release();
  await textsOf("li").toEqual(["milk"]);
  await page.keyboard.press("Enter");
  await textsOf("li").toEqual(["tea", "milk"]);
});

test("a blank note is not taken, from the page or by the server", async () => {
  expect((await fetch(`${address}notes`, { method: "POST", body: " \n" })).status).toBe(400);
  for (const note of ["   ", "milk"]) {
    await page.getByLabel("Note").fill(note);
    await add().click();
  }
  await textsOf("li").toEqual(["milk"]);
});

test("a lost connection is shown in plain words, and loses no note", async () => {
  await expect.poll(() => link.socket).toBeDefined();
  link.isUp = false;
  await link.socket.close();
  await textsOf("[role=status]").toEqual([expect.stringContaining("The connection is lost")]);
  await page.route("**/notes", (route) => route.abort());
  await page.getByLabel("Note").fill("milk");
  await add().click();
  await textsOf("[role=alert]").toEqual(["The note was not saved. The server cannot be reached."]);

  link.isUp = true;
  await page.unroute("**/notes");
  await add().click();
  await textsOf("li").toEqual(["milk"]);
  await textsOf("[role=status], [role=alert]").toEqual(["", ""]);
});
