// @vitest-environment happy-dom
// What Lit does in its own way.
import { describe, expect, onTestFinished, test } from "vitest";
import { inBothKinds, named } from "./load";
import { probe, useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

describe.each(inBothKinds(named("lit")))("Lit, comparing: $compares", (framework) => {
  const stage = useStage(framework);
  let defined = 0;
  function define(Kind) {
    customElements.define(`quirk-${framework.compares}-${defined++}`, Kind);
    return new Kind();
  }
  const controller = (...args) => new (stage.WatchController ?? stage.SnapshotController)(...args);

  test("willUpdate sees the value for a property that has just changed", async () => {
    const seen = [];
    const element = define(
      class extends stage.LitElement {
        static properties = { at: {} };
        name = controller(this, "rows", () => ["a", "b"][this.at ?? 0], stage.session);
        willUpdate = () => seen.push(this.name.value);
      },
    );
    await document.body.appendChild(element).updateComplete;
    element.at = 1;
    await element.updateComplete;
    expect(seen).toEqual(["a", "b"]);
  });

  test("the listed form follows a session that a context delivers later, and then another", async () => {
    const { ContextConsumer, ContextProvider, ContextRoot } = stage.context;
    const [context, parent] = [Symbol(), stage.newElement()];
    new ContextRoot().attach(parent);
    const element = define(
      class extends stage.LitElement {
        session = new ContextConsumer(this, { context, subscribe: true });
        rows = controller(
          this,
          "rows",
          () => stage.rows,
          () => this.session.value,
        );
        render = () => this.rows.value.join();
      },
    );
    await parent.appendChild(element).updateComplete;
    const provider = new ContextProvider(parent, { context });
    provider.hostConnected();
    for (const session of [stage.session, stage.core.createSession().init("rows")]) {
      provider.setValue(session);
      await element.updateComplete;
      stage.rows.push("b");
      session.trigger("rows");
      await element.updateComplete;
      expect(element.shadowRoot.textContent).toBe(stage.rows.join());
    }
    expect(await stage.watchersOf("rows")).toBe(0);
  });

  test("a read that throws for good rejects the update", async () => {
    let user = { name: "ada" };
    const rejections = [];
    const others = process.rawListeners("unhandledRejection");
    process
      .removeAllListeners("unhandledRejection")
      .on("unhandledRejection", (error) => rejections.push(error.name));
    onTestFinished(() => {
      process.removeAllListeners("unhandledRejection");
      for (const listener of others) process.on("unhandledRejection", listener);
    });
    await stage.show([probe("rows", () => user.name), probe("rows", () => user.name)]);
    user = null;
    stage.session.trigger("rows");
    await pause();
    expect(rejections).toEqual(["TypeError", "TypeError"]);
  });
});

describe.each(named("lit"))("Lit", (framework) => {
  const stage = useStage(framework);

  test("an element catches up with a trigger made while it was detached", async () => {
    await stage.show([probe("rows")]);
    const view = document.querySelector("x-view");
    view.remove();
    await stage.fire("rows");
    await stage.settle(() => document.body.append(view));
    expect(stage.texts("p")).toEqual(["1"]);
  });
});
