import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createSession, debounce, defineStore, derive, getSession } from "gargoyle-flags";
import { withSession } from "gargoyle-flags/node";
import { settled } from "gargoyle-flags/testing";
import { nextTask, runInNode, thrownBy } from "../helpers";

const named = (id) => createSession({ id }).init("a");
async function idsAroundAwait() {
  const before = getSession().id;
  await nextTask();
  return [before, getSession().id].join();
}

test("1,000 interleaved requests each keep their own session, and leave nothing", () => {
  const output = runInNode(
    `import { once } from "node:events";
    import { Agent, createServer, get } from "node:http";
    import { text } from "node:stream/consumers";
    import { setTimeout as sleep } from "node:timers/promises";
    import { createSession, getSession, init, on, trigger, watch } from "gargoyle-flags";
    import { withSession } from "gargoyle-flags/node";

    const references = [];
    let open = 0, mostOpen = 0;
    async function handle(id) {
      init("saved");
      const heard = new Promise((resolve) => on("saved", async () => {
        await sleep(id % 5);
        resolve(getSession().data.id);
      }));
      await sleep(id % 40);
      trigger("saved");
      return [await heard, getSession().data.id, watch("saved")].join();
    }
    const server = createServer(async (request, response) => {
      mostOpen = Math.max(mostOpen, ++open);
      const session = createSession({ data: { id: Number(request.url.slice(1)) } });
      references.push(new WeakRef(session.data));
      response.end(await withSession(session, () => handle(session.data.id)));
      session.dispose();
      open--;
    }).listen(0, "127.0.0.1");
    await once(server, "listening");

    const agent = new Agent({ keepAlive: true, maxSockets: 200 });
    const right = await Promise.all(Array.from({ length: 1000 }, async (_, id) => {
      const request = get({ host: "127.0.0.1", port: server.address().port, path: "/" + id, agent });
      return (await text((await once(request, "response"))[0])) === [id, id, 1].join();
    }));
    for (let pass = 0; pass < 3; pass++) { await sleep(20); gc(); }
    const retained = references.filter((each) => each.deref()).length;
    console.log(JSON.stringify({ right: right.filter(Boolean).length, retained, interleaved: mostOpen > 10 }));
    agent.destroy();
    server.close();`,
    "--expose-gc",
  );
  expect(JSON.parse(output)).toEqual({ right: 1000, retained: 0, interleaved: true });
});

test("nested in itself, the inner session lasts for the inner call only", async () => {
  const seen = await withSession(named("outer"), async () => [
    await withSession(named("inner"), idsAroundAwait),
    await idsAroundAwait(),
    await named("run").run(idsAroundAwait),
  ]);
  expect(seen).toEqual(["inner,inner", "outer,outer", "run,outer"]);
  expect(getSession().id).not.toBe("outer");
});

test("inside another session's watcher, it comes first", async () => {
  const host = named("host");
  const seen = [];
  host.on("a", async () =>
    seen.push(await withSession(named("guest"), idsAroundAwait), await idsAroundAwait()),
  );
  host.trigger("a");
  await settled(host);
  expect(seen).toEqual(["guest,guest", "host,host"]);
});

test("async watchers keep their session, whoever triggered them", async () => {
  const owner = named("owner");
  const seen = [];
  const listener = async () => seen.push(await idsAroundAwait());
  withSession(owner, () => {
    owner.on("a", listener);
    owner.on("a", listener, { sync: true });
    owner.on("a", debounce(1, listener));
  });
  withSession(named("stranger"), () => owner.trigger("a"));
  await settled(owner);
  expect(seen).toEqual(Array(3).fill("owner,owner"));
});

test("the ESM and CJS copies share one store, and a chain of 1,000 derived values still works", () => {
  const output = runInNode(`
    import { createRequire } from "node:module";
    import { createSession, derive, getSession, observe } from "gargoyle-flags";
    import { withSession } from "gargoyle-flags/node";
    const cjs = createRequire(process.cwd() + "/")("gargoyle-flags/node");
    withSession(createSession({ id: "esm" }), () => cjs.withSession(createSession({ id: "cjs" }), async () => {
      await null;
      let end = derive(() => getSession().id);
      for (let length = 1; length < 1000; length++) { const previous = end; end = derive(() => previous()); }
      observe(() => console.log(end()));
    }));`);
  expect(output).toBe("cjs");
});

test("bad arguments get INVALID_ARGUMENT", () => {
  expect(thrownBy(() => withSession({}, Date)).code).toBe("INVALID_ARGUMENT");
  expect(thrownBy(() => withSession(named("a"))).code).toBe("INVALID_ARGUMENT");
});

test("the main entry imports only mitt", () => {
  const files = new Set(["dist/index.js"]);
  const packages = new Set();
  for (const file of files) {
    for (const [, path] of readFileSync(file, "utf8").matchAll(/(?:from|import) "([^"]+)"/g)) {
      if (path.startsWith(".")) files.add(join(dirname(file), path));
      else packages.add(path);
    }
  }
  expect([...packages]).toEqual(["mitt"]);
});

describe("a derived value that is read in a later request", () => {
  const userStore = defineStore("user", ({ id }) => ({ id }));
  const greeting = () => `Hello ${userStore().id}`;

  function warningsOf(getValue) {
    const warn = vi.spyOn(console, "warn").mockImplementation(() => {});
    onTestFinished(() => warn.mockRestore());
    for (const user of ["ada", "grace", "edsger"]) {
      const session = named(user);
      session.onDispose(() => void getValue()());
      withSession(session, () => getValue()());
      withSession(named("janitor"), session.dispose);
    }
    return warn.mock.calls.flat();
  }

  test("is named once, if its module was first imported in the first request", () => {
    let value;
    expect(warningsOf(() => (value ??= derive(greeting)))).toEqual([
      expect.stringContaining("the derived value greeting belongs to a session that has ended"),
    ]);
  });

  test("is silent if it is made in a store, or belongs to a session that lives on", () => {
    const valueStore = defineStore("value", () => derive(greeting));
    const closed = named("app").scope();
    const values = [named("app").derive(greeting), closed.derive(greeting), derive(greeting)];
    closed.dispose();
    expect(warningsOf(valueStore)).toEqual([]);
    for (const value of values) expect(warningsOf(() => value)).toEqual([]);
  });
});
