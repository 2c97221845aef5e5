import { once } from "node:events";
import { request } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { checkCart, useApp, usePages } from "./app";

const servers = {
  next: (port) => ["node_modules/next/dist/bin/next", "start", "-H", "127.0.0.1", "-p", port],
  sveltekit: () => ["build/index.js"],
  nuxt: () => [".output/server/index.mjs"],
};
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

const particulars = {
  next(app, visit) {
    test("each request to a route handler finds its own store", async () => {
      const users = usersOf(50, "user");
      const quotes = await Promise.all(
        users.map((user) => ask(`${app.url}/quote`, user, `jam for ${user}`)),
      );
      expect(quotes.map((quote) => JSON.parse(quote))).toMatchObject(
        users.map((user) => ({
          items: [{ name: `tea for ${user}` }, { name: `jam for ${user}` }],
          total: 5,
        })),
      );
    });

    test("going away and back replays no useOn, and keeps the scopes", async () => {
      const visitor = await visit("ada");
      const { page, shows } = visitor;
      await checkCart(visitor, ["tea for ada × 2"], 6);
      for (let time = 0; time < 3; time++) {
        await page.getByRole("link", { name: "About" }).click();
        await page.getByRole("heading").waitFor();
        await page.goBack();
        await shows("small", ["Toasts: 1"]);
      }
      await page.locator("li button").click();
      await page.locator("[id^=likes]:visible").first().click();
      await shows("[id^=likes]", ["Likes: 2", "Likes: 0"]);
      await shows("small", ["Toasts: 2"]);
    });
  },
  sveltekit(_, visit) {
    test("a route that is imported later shares the store", async () => {
      const { page, shows } = await visit("ada");
      await page.locator("li button").click();
      await page.getByRole("link", { name: "Checkout" }).click();
      await shows("h1", ["Checkout"]);
      await shows("output", ["Total: 6"]);
    });
  },
};

describe.each(Object.keys(servers))("%s", (name) => {
  const app = useApp(name, servers[name]);
  const visit = usePages(app);

  test("50 interleaved requests each get their own cart, and nobody else's", async () => {
    const users = usersOf(50, "user");
    const pages = await Promise.all(users.map((user) => ask(app.url, user)));
    expect(pages.map((html) => [...new Set(html.match(/(?<=tea for )\w+/g))])).toEqual(
      users.map((user) => [user]),
    );
    for (const html of pages) expect(html).toMatch(/>tea for \w+ × 1<.*>Total: 3</s);
  });

  test("the page hydrates from the user's data, and a click updates both views", async () => {
    const visitor = await visit("ada");
    await visitor.shows("li button", ["tea for ada × 1"]);
    await checkCart(visitor, ["tea for ada × 2"], 6);
  });

  particulars[name]?.(app, visit);

  // A watcher holds its scope, so no scope means no watcher. The default session would be "nobody".
  test("after 1,000 requests, none of their sessions or scopes is left", async () => {
    const waiting = usersOf(1000, "crowd");
    const work = async () => {
      while (waiting.length) await ask(app.url, waiting.pop());
    };
    await Promise.all(Array.from({ length: 20 }, work));
    // A framework may hold on to the last thing that it rendered.
    await ask(app.url, "last");
    app.server.send("census");
    const [{ made, users }] = await once(app.server, "message");
    expect(made).toBeGreaterThan(3000);
    expect(users.filter((user) => /^(crowd|nobody)/.test(user))).toEqual([]);
    expect(app.output).not.toMatch(/error|warn/i);
  });
});
