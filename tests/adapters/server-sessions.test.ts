// Which session a hook gets on a server, where the default session is shared by all users.
import { describe, expect, onTestFinished, test } from "vitest";
import { runInNode } from "../node";
import { frameworks, named } from "./load";
import { probe, useStage } from "./stage";

let stores = 0;
function defineCart({ core }) {
  const id = `cart ${stores++}`;
  return { id, store: core.defineStore(id, () => []) };
}
const takeWarnings = (stage) => stage.warnings.splice(0).map(([text]) => text);

describe.each(frameworks.filter((each) => each.rendersOnServer))("$name $major", (framework) => {
  const stage = useStage(framework, { server: true });
  const serve = (store, session = stage.core.createSession()) =>
    stage.renderModulesOnServer(
      [{ probe: probe(() => "page"), visit() {}, store }],
      session.init("rows"),
    );

  test("a store that a provider has had warns once when it is called with no session", async () => {
    const { id, store } = defineCart(stage);
    for (const user of ["ada", "grace", "alan"]) {
      store().push(user);
      await serve(store);
    }
    expect(takeWarnings(stage)).toEqual([expect.stringContaining(`store "${id}" was taken`)]);
  });

  test("a store that its session had before it was provided warns when it is called with no session", async () => {
    const { store } = defineCart(stage);
    const session = stage.core.createSession();
    store(session);
    await serve(undefined, session);
    store();
    expect(takeWarnings(stage)).toHaveLength(1);
  });

  test("a provided store warns when a view below no provider reads it", async () => {
    const { store } = defineCart(stage);
    await serve(store);
    await stage.renderOnServer([probe(() => store().length)]);
    expect(takeWarnings(stage)).toHaveLength(1);
  });

  test("a store that is meant for the whole server is silent, before and after a provider", async () => {
    const [shared, both] = [defineCart(stage).store, defineCart(stage).store];
    for (let request = 0; request < 2; request++) {
      const outer = stage.core.defineStore(`outer ${stores++}`, () => both());
      expect(shared()).toBe(shared());
      expect(outer()).toBe(both(stage.core.getSession()));
      expect(stage.session.run(both)).not.toBe(outer());
      await serve(both);
    }
  });

  test("a provider of the default session's scope is no reason to warn", async () => {
    const { store } = defineCart(stage);
    await serve(store, stage.core.getSession().scope());
    expect(store()).toEqual([]);
  });
});

describe.each(named("vue", "svelte", "solid"))("outside a component, $name $major", (framework) => {
  const stage = useStage(framework, { server: true });

  test("useStore throws once a provider has rendered, unless a session is current", async () => {
    const { store } = defineCart(stage);
    await stage.renderOnServer([], stage.session);
    expect(() => stage.adapter.useStore(store)).toThrow(/after an await.*before the first await/);
    expect(stage.session.run(() => stage.adapter.useStore(store))).toBe(store(stage.session));
    expect(stage.adapter.useSession()).toBe(stage.core.getSession());
  });
});

describe.each(named("vue"))("Vue", (framework) => {
  const stage = useStage(framework, { server: true });

  test("a setup that takes a store after an await fails, and shows no user's data", async () => {
    const { store } = defineCart(stage);
    const errors = [];
    for (const user of ["ada", "grace"]) {
      async function setup() {
        await null;
        const cart = stage.adapter.useStore(store);
        cart.push(user);
        return () => cart.join();
      }
      const app = stage.vue.createSSRApp({ setup, render: () => null });
      app.config.errorHandler = (error) => errors.push(error.message);
      stage.adapter.provideSession(undefined, app);
      expect(await stage.renderToString(app)).not.toContain("ada");
    }
    expect(errors).toEqual(Array(2).fill(expect.stringContaining("after an await")));
  });

  test("useStore in a router guard, above the provider, warns once", async () => {
    const { id, store } = defineCart(stage);
    const Page = { setup: () => (stage.adapter.useStore(store), () => "page") };
    const setup = () => (stage.adapter.provideSession(), () => stage.vue.h(Page));
    for (let request = 0; request < 3; request++) {
      const app = stage.vue.createSSRApp({ setup });
      // This is how vue-router calls a guard.
      app.runWithContext(() => stage.adapter.useStore(store));
      await stage.renderToString(app);
    }
    expect(takeWarnings(stage)).toEqual([expect.stringContaining(id)]);
  });

  test("a view that is made outside a component follows the default session", async () => {
    await stage.renderOnServer([], stage.session);
    onTestFinished(stage.core.init("rows").dispose);
    const count = stage.effectScope().run(() => stage.useWatch("rows"));
    stage.core.trigger("rows");
    expect(count.value).toBe(1);
  });
});

const REACT = `import { createRequire } from "node:module";
  import { createSession, defineStore, getSession } from "gargoyle-flags";
  import * as esm from "gargoyle-flags/react";
  import { createElement as h } from "react";
  import { renderToString } from "react-dom/server";
  console.warn = () => console.log("warned");
  const cjs = createRequire(import.meta.url)("gargoyle-flags/react");
  const cart = defineStore("cart", () => []);
  function serve(user, { SessionProvider }, { useLoad, useSnapshot, useStore }) {
    function Page() {
      const items = useStore(cart);
      useLoad(user, () => items.push(user));
      return useSnapshot(() => cart().join());
    }
    return renderToString(h(SessionProvider, null, h(Page)));
  }`;

test.each(["esm, cjs", "cjs, esm"])("React's provider and hooks may come from %s", (entries) => {
  const code = `${REACT} console.log(serve("ada", ${entries}), serve("grace", ${entries}));`;
  expect(runInNode(code)).toBe("ada grace");
});

test("withSession and testSession are exempt, and a production build warns", () => {
  const code = `${REACT}
    const { withSession } = await import("gargoyle-flags/node");
    const { testSession } = await import("gargoyle-flags/testing");
    serve("ada", esm, esm);
    for (const session of [createSession(), getSession()])
      await withSession(session, async () => (await null, cart()));
    const { dispose } = testSession();
    cart();
    dispose();
    console.log("silent");
    cart();`;
  const production = 'data:text/javascript,process.env.NODE_ENV="production"';
  expect(runInNode(code, "--import", production)).toBe("silent\nwarned");
});
