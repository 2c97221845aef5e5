// The React and Vue apps of docs/refresh.md, against a server that is slow and fails.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test, vi } from "vitest";
import { bundleForProduction, current } from "../../adapters/load";
import { extractRefreshApps } from "../../docs/refresh-apps";
import { listen } from "../../helpers";
import { useBrowser } from "./browser";

const open = useBrowser();
const folder = extractRefreshApps();

writeFileSync(
  join(folder, "api.ts"),
  `async function send(path, options) {
    const response = await fetch(path, { cache: "no-store", ...options });
    if (!response.ok) throw new Error("The server answered " + response.status);
    return response.json();
  }
  export const getUsers = (page, signal) => send("/users?page=" + page + "&as=" + globalThis.state.user, { signal });
  export const saveUser = (name) => send("/users", { method: "POST", body: name });`,
);

/** Each `start` returns a function that shows `{ user, page, hasList, hasDialog }`. */
const APPS = {
  react: `import { createRoot } from "react-dom/client"; import { SessionProvider } from "gargoyle-flags/react";
    import List from "./UserList"; import SaveUser from "./SaveUser";
    export const start = (target, root = createRoot(target)) => ({ user, page, hasList, hasDialog }) =>
      root.render(<SessionProvider key={user}>{hasList && <List page={page} />}{hasDialog && <SaveUser name="Bo" />}</SessionProvider>);`,
  // The docs show the dialog in React only.
  vue: `import { h, KeepAlive, ref, render } from "vue"; import { whenIdle } from "gargoyle-flags";
    import { provideSession, useStore } from "gargoyle-flags/vue";
    import { saveUser } from "./api"; import { flagsStore } from "./flags"; import List from "./user-list.vue";
    const SaveUser = { setup() {
      const [flags, label] = [useStore(flagsStore), ref("Save")];
      async function onClick() {
        label.value = "Saving…";
        const outcome = await saveUser("Bo").then(() => "Saved", () => "Failed. Try again");
        flags.trigger("users");
        await whenIdle(flags, "users");
        label.value = outcome;
      }
      return () => h("button", { onClick }, label.value);
    } };
    const Account = { props: ["user", "page", "hasList", "hasDialog"], setup(props) {
      provideSession();
      return () => [h(KeepAlive, null, [props.hasList ? h(List, { page: props.page }) : null]), props.hasDialog && h(SaveUser)];
    } };
    export const start = (target) => (state) => render(h(Account, { ...state, key: state.user }), target);`,
};

describe.each(Object.keys(APPS))("the app in %s", (name) => {
  let script;
  beforeAll(async () => {
    const file = join(folder, "start.jsx");
    writeFileSync(file, APPS[name]);
    script = await bundleForProduction(current(name), file);
  });

  /** The server holds each reply until the test answers it. A reply has the data of its request's arrival. */
  async function start(first = {}) {
    const waiting = new Map();
    let saves = 0;
    const { host } = await listen((request, response) => {
      const { pathname, searchParams } = new URL(request.url, "http://localhost");
      if (pathname === "/")
        return response
          .setHeader("content-type", "text/html")
          .end(`<meta charset="utf-8" /><link rel="icon" href="data:," /><main></main>`);
      const isSave = request.method === "POST";
      if (isSave) saves++;
      const key = isSave ? "save" : `${searchParams.get("as")} ${searchParams.get("page")}`;
      const body = JSON.stringify([key, `${saves} saved`]);
      waiting.set(key, (status) => response.writeHead(status).end(body));
    });
    const page = await open(`http://${host}/`, undefined, /status of 500/);
    await page.addScriptTag({ content: script });
    await page.evaluate(`void (globalThis.show = fixture.start(document.querySelector("main")))`);
    const go = (changes) =>
      page.evaluate(
        (next) => globalThis.show((globalThis.state = { ...globalThis.state, ...next })),
        changes,
      );
    await go({ user: "ada", page: 1, hasList: true, hasDialog: true, ...first });

    const arrives = (key) => vi.waitFor(() => expect([...waiting.keys()]).toContain(key), 10_000);
    async function answer(key, status = 200) {
      await arrives(key);
      waiting.get(key)(status);
      waiting.delete(key);
    }
    const texts = () => page.locator("p, button").allTextContents();
    async function shows(...expected) {
      await expect.poll(texts, { timeout: 10_000 }).toEqual(expected);
      // A late reply must not replace it.
      await page.waitForTimeout(100);
      expect(await texts()).toEqual(expected);
    }
    return { go, arrives, answer, shows, waiting, save: () => page.getByRole("button").click() };
  }

  async function startLoaded() {
    const app = await start();
    await app.answer("ada 1");
    await app.shows("ada 1, 0 saved", "Save");
    return app;
  }

  test("paging during a reload ends on the newest page, and the dialog waits for that page", async () => {
    const { go, arrives, answer, shows, save } = await startLoaded();
    await save();
    await answer("save");
    for (const page of [2, 3]) await arrives(`ada ${page - 1}`).then(() => go({ page }));
    await shows("", "Saving…");
    for (const page of [3, 2, 1]) await answer(`ada ${page}`);
    await shows("ada 3, 1 saved", "Saved");
  });

  test("a failed reload shows its error and ends the wait, and the next save mends it", async () => {
    const { answer, shows, save } = await startLoaded();
    await save();
    await answer("save");
    await answer("ada 1", 500);
    await shows("The users could not be loaded.", "Saved");
    await save();
    await answer("save", 500);
    await answer("ada 1");
    await shows("ada 1, 2 saved", "Failed. Try again");
  });

  test("the list reloads although the dialog was closed in mid-save", async () => {
    const { go, arrives, answer, shows, save } = await startLoaded();
    await save();
    await arrives("save");
    await go({ hasDialog: false });
    await answer("save");
    await answer("ada 1");
    await shows("ada 1, 1 saved");
  });

  test("the dialog finishes although the list was left in mid-reload", async () => {
    const { go, arrives, answer, shows, save } = await startLoaded();
    await save();
    await answer("save");
    await arrives("ada 1");
    await go({ hasList: false });
    await shows("Saved");
  });

  test("a save works when the list's route was never opened", async () => {
    const { go, answer, shows, save } = await start({ hasList: false });
    await save();
    await answer("save");
    await shows("Saved");
    await go({ hasList: true });
    await answer("ada 1");
    await shows("ada 1, 1 saved", "Saved");
  });

  test("after a sign-out, the old user's replies show nothing, and the new user's save reloads", async () => {
    const { go, arrives, answer, shows, save, waiting } = await startLoaded();
    await save();
    await go({ page: 2 });
    await Promise.all(["save", "ada 2"].map(arrives));
    await go({ user: "grace", page: 1 });
    for (const key of ["grace 1", "ada 2", "save"]) await answer(key);
    await shows("grace 1, 1 saved", "Save");
    expect(waiting.size).toBe(0);
    await save();
    await answer("save");
    await answer("grace 1");
    await shows("grace 1, 2 saved", "Saved");
  });
});
