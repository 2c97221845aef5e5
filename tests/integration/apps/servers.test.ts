import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { checkDiagnosis, checkLikes, useApp, usePages, useServer } from "./app";
import { testBundleHasNoPanel, testPanelFindsMistake } from "./app";

const next = (command) => (port) => [
  "node_modules/next/dist/bin/next",
  command,
  "-H",
  "127.0.0.1",
  "-p",
  port,
];
const onLoopback = (port) => ["--host", "127.0.0.1", "--port", port];
const APPS = [
  {
    name: "next",
    production: next("start"),
    development: next("dev"),
    bundle: ".next/static",
    store: "app/projects.ts",
    component: "In ProjectView",
    // If a link is followed while the page hydrates, Next.js can match the new page with the old HTML.
    isHydrated: () =>
      Object.keys(document.querySelector("h1") ?? {}).some((key) => key.startsWith("__reactFiber")),
  },
  {
    name: "sveltekit",
    production: () => ["build/index.js"],
    development: (port) => ["node_modules/vite/bin/vite.js", "dev", ...onLoopback(port)],
    bundle: "build/client",
    store: "src/lib/projects.ts",
    component: "projects.byId",
  },
  {
    name: "nuxt",
    production: () => [".output/server/index.mjs"],
    development: (port) => [
      "node_modules/nuxt/bin/nuxt.mjs",
      "dev",
      "--no-fork",
      ...onLoopback(port),
    ],
    bundle: ".output/public",
    store: "utils/projects.ts",
    component: "In ProjectView",
  },
];
// Names of many lengths, on which the apps' delay depends.
const usersOf = (count, kind) =>
  Array.from({ length: count }, (_, at) => `${kind}${at}${"x".repeat(at % 5)}`);

/** On a connection of its own, as an open one keeps its last request alive. */
async function ask(url, user, body?) {
  const options = {
    agent: false,
    method: body ? "POST" : "GET",
    headers: { cookie: `user=${user}` },
  };
  return text((await once(request(url, options).end(body), "response"))[0]);
}

/** Opens the app, with its controls. When the test ends, the page was loaded once and is healthy. */
async function drive(visit, server, user) {
  const visitor = await visit(user);
  const { page, shows } = visitor;
  await page.evaluate(() => (globalThis.isFirstLoad = true));
  return {
    ...visitor,
    press: (name) => page.getByRole("button", { name, exact: true }).click(),
    follow: (name) => page.getByRole("link", { name }).click(),
    star: () => page.locator("h1:visible").getByText("★").click(),
    showsBoth: (header, title) => shows(":is(output, h1)", [header, title]),
    async expectHealthy() {
      if (server.isDevelopment) await page.waitForTimeout(2200);
      else await checkDiagnosis(page);
      expect([await page.evaluate(() => globalThis.isFirstLoad), visitor.warnings()]).toEqual([
        true,
        [],
      ]);
    },
  };
}

function testPages(name, server, visit) {
  const plan = (id, user, version = 1, rest = "★ 0") =>
    `Plan ${id} of ${user}, v${version} ${rest}`;

  test("50 interleaved requests each get their own project, and nobody else's", async () => {
    const users = usersOf(50, "user");
    const pages = await Promise.all(users.map((user) => ask(server.url, user)));
    const owners = pages.map((html) => [...new Set(html.match(/(?<=Plan 1 of )\w+/g))]);
    expect(owners).toEqual(users.map((user) => [user]));
    for (const html of pages)
      expect(html).toMatch(/<output.*>Plan 1 of \w+, v1 ★ 0<.*<h1.*>Plan 1 of \w+, v1 ★ 0</s);
  });

  test("a page hydrates, shares a store with its header, and follows ids, queries and history", async () => {
    const app = await drive(visit, server, "ada");
    await checkLikes(app);
    await app.star();
    const starred = plan(1, "ada", 1, "★ 1");
    await app.showsBoth(starred, starred);
    await app.follow("Two");
    await app.showsBoth(starred, plan(2, "ada"));
    await app.follow("Draft");
    await app.showsBoth(starred, plan(2, "ada", 1, "draft ★ 0"));
    await app.page.goBack();
    await app.showsBoth(starred, plan(2, "ada"));
    await app.page.goBack();
    await app.showsBoth(starred, starred);
    if (name === "next") {
      await app.page.locator("[id^=likes]:visible").first().click();
      await app.shows("[id^=likes]", ["Likes: 2", "Likes: 0"]);
      expect(app.logs.filter((line) => line.endsWith("Thank you"))).toHaveLength(2);
    }
    await app.expectHealthy();
  });

  test("an edit outlasts Back and a refresh of the layout, and gives way to a newer version", async () => {
    const app = await drive(visit, server, "barbara");
    const [header, starred] = [plan(1, "barbara"), plan(2, "barbara", 1, "★ 1")];
    await app.follow("Two");
    await app.showsBoth(header, plan(2, "barbara"));
    await app.star();
    // Next.js keeps its last few pages alive, and mounts an older one anew with its old props.
    const away = name === "next" ? { Three: 3, Four: 4, Five: 5, One: 1 } : { One: 1 };
    for (const [link, id] of Object.entries(away)) {
      await app.follow(link);
      await app.showsBoth(header, plan(id, "barbara"));
    }
    await app.page.evaluate((steps) => history.go(-steps), Object.keys(away).length);
    await app.showsBoth(header, starred);

    // Once the header shows a revision that another tab made, the layout's refresh is over.
    const other = await drive(visit, server, "barbara");
    await other.press("Revise");
    const revised = plan(1, "barbara", 2);
    await other.showsBoth(revised, revised);
    await other.page.close();
    await app.press(name === "next" ? "Refresh" : "Refresh the header");
    await app.showsBoth(revised, starred);
    await app.press("Revise");
    await app.showsBoth(revised, plan(2, "barbara", 2));
    await app.expectHealthy();
  });

  test("a change on the server shows after the framework's own refresh", async () => {
    const app = await drive(visit, server, "grace");
    await app.press("Revise");
    await app.showsBoth(plan(1, "grace", 2), plan(1, "grace", 2));
    const other = await drive(visit, server, "grace");
    await other.press("Revise");
    await other.showsBoth(plan(1, "grace", 3), plan(1, "grace", 3));
    await other.page.close();
    await app.press("Refresh");
    await app.showsBoth(plan(1, "grace", 3), plan(1, "grace", 3));
    await app.expectHealthy();
  });

  test("after a change of user, nothing of the first is left, in history or on a timer", async () => {
    const app = await drive(visit, server, "alan");
    const polls = () =>
      new Set(app.logs.flatMap((line) => line.match(/(?<=Polling Plan 1 of )\w+/) ?? []));
    await app.star();
    await app.follow("Two");
    await app.showsBoth(plan(1, "alan", 1, "★ 1"), plan(2, "alan"));
    await expect.poll(polls, { timeout: 5000 }).toEqual(new Set(["alan"]));
    await app.press("Sign out");
    await app.showsBoth(plan(1, "guest"), plan(2, "guest"));
    await app.page.getByLabel("User").fill("edsger");
    await app.press("Sign in");
    await app.showsBoth(plan(1, "edsger"), plan(2, "edsger"));
    await app.page.goBack();
    await app.showsBoth(plan(1, "edsger"), plan(1, "edsger"));
    expect(await app.page.locator(":is(output, h1)").allTextContents()).not.toContainEqual(
      expect.stringContaining("alan"),
    );
    await app.expectHealthy();
    app.logs.length = 0;
    await app.page.waitForTimeout(2200);
    expect(polls()).toEqual(new Set(["edsger"]));
  });
}

describe.each(APPS)("$name", (example) => {
  const { name, production, development, bundle, store, component, isHydrated } = example;
  const app = useApp(name);
  const path = "/project/1";
  testBundleHasNoPanel(app, bundle);

  describe("in production", () => {
    const server = useServer(app, production, { path });
    testPages(name, server, usePages(server, isHydrated));

    if (name === "next")
      test("each request to a route handler finds its own store", async () => {
        const users = usersOf(50, "user");
        const quotes = await Promise.all(
          users.map((user) => ask(new URL("/quote", server.url), user, "1")),
        );
        expect(quotes.map((quote) => JSON.parse(quote))).toMatchObject(
          users.map((user) => [{ title: `Plan 1 of ${user}, v1`, stars: 1 }]),
        );
      });

    // A watcher holds its scope, so no scope means no watcher.
    test("after 1,000 requests, none of their sessions or scopes is left", async () => {
      const census = async () => {
        // A framework may hold on to the last thing that it rendered.
        await ask(server.url, "last");
        server.process.send("census");
        return (await once(server.process, "message"))[0];
      };
      const before = await census();
      const waiting = usersOf(1000, "crowd");
      const work = async () => {
        while (waiting.length) await ask(server.url, waiting.pop());
      };
      await Promise.all(Array.from({ length: 20 }, work));
      const after = await census();
      expect(after.made - before.made).toBeGreaterThan(3000);
      expect(after.alive).toBeLessThanOrEqual(before.alive);
      expect(server.output).not.toMatch(/error|warn/i);
    });
  });

  describe("in development", () => {
    const server = useServer(app, development, { path, isDevelopment: true });
    const visit = usePages(server, isHydrated);
    testPages(name, server, visit);
    const trigger = /(stars\+\+;)\s+trigger.*/;
    testPanelFindsMistake(app, visit, { file: store, trigger, click: "h1 >> text=★", component });
  });
});
