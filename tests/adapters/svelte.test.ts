// @vitest-environment happy-dom
// What Svelte does in its own way.
import { describe, expect, test } from "vitest";
import { inBothKinds, named } from "./load";
import { useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 5));

describe.each(inBothKinds(named("svelte 5")))("Svelte 5, comparing: $compares", (framework) => {
  const stage = useStage(framework);

  test("a listed store follows state that it first reads after a trigger", async () => {
    const data = { user: { name: "ada" }, rows: [] };
    await stage.mountSearch(stage.newElement(), stage.session, data);
    data.rows.push("a", "b");
    await stage.fire("rows");
    await stage.settle(() => document.querySelector("button").click());
    expect(stage.texts("p")).toEqual(["b"]);
  });

  test("a read that throws is reported, and jams no store", async () => {
    const data = { user: { name: "ada" }, rows: [] };
    const [errors, seen, other] = [[], [], stage.writable(0)];
    stage.session.events.on("error", ({ error }) => errors.push(error.name));
    other.subscribe((value) => seen.push(value));
    await stage.mountSearch(stage.newElement(), stage.session, data);
    data.user = null;
    await stage.fire("rows");
    await pause();
    other.set(1);
    expect([stage.texts("b"), seen, errors]).toEqual([[], [0, 1], ["TypeError"]]);
    data.user = { name: "grace" };
    await stage.fire("rows");
    expect(stage.texts("b")).toEqual(["grace"]);
  });
});

describe.each(named("svelte"))("Svelte $major outside a component", (framework) => {
  const stage = useStage(framework);

  test("a store uses the current session", async () => {
    const seen = [];
    stage.session.run(() => stage.watchStore("rows")).subscribe((count) => seen.push(count));
    await stage.fire("rows");
    expect(seen).toEqual([0, 1]);
  });
});
