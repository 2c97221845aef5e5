// @vitest-environment happy-dom
// A view's `read` that keeps state of its own, that fires a flag, or that is a wrapper.
import { describe, expect, test, vi } from "vitest";
import { comparing, frameworks, named } from "./load";
import { inBothForms, probe, useStage } from "./stage";

const pause = () => new Promise((resolve) => setTimeout(resolve, 20));

describe.each(inBothForms(comparing(named("react"))))("React $major, $form", (framework) => {
  const stage = useStage(framework);
  const deriveLength = (compute = () => stage.rows.length) =>
    stage.session.derive(() => (stage.session.watch("rows"), compute()));

  test.each([1, 3])(
    "%i reads that memoise on the count get the new derived value",
    async (count) => {
      const length = deriveLength();
      function memoised() {
        const memo = {};
        return () => (memo[stage.session.watch("rows")] ??= length());
      }
      await stage.show(Array.from({ length: count }, () => stage.probe("rows", memoised())));
      await stage.settle(() => [stage.rows.push("b"), stage.session.trigger("rows")]);
      expect(stage.texts("p")).toEqual(Array(count).fill("2"));
    },
  );

  test("reads that branch to a stale value get its new result, and a later edit shows too", async () => {
    const compute = vi.fn(() => stage.rows.length);
    const length = deriveLength(compute);
    const given = new Set();
    let isOpen = false;
    const read = () => isOpen && (given.add(length()), length());
    length();
    await stage.show([1, 2, 3].map(() => stage.probe("rows", read)));
    await stage.settle(() => {
      isOpen = true;
      stage.rows.push("b");
      stage.session.trigger("rows");
      stage.rows.push("late");
    });
    expect([stage.texts("p"), [...given]]).toEqual([
      ["3", "3", "3"],
      [2, 3],
    ]);
    expect(compute).toHaveBeenCalledTimes(3);
  });
});

describe.each(inBothForms([...frameworks, ...comparing(frameworks)]))(
  "$name $major, $form, comparing: $compares",
  (framework) => {
    const stage = useStage(framework);

    /** Returns the errors that reach the caller, the console or the session, wherever the framework puts them. */
    async function failuresOf(action) {
      const errors = [];
      const note = (error) => void errors.push(error);
      stage.session.events.on("error", ({ error }) => note(error));
      const restores = ["unhandledRejection", "uncaughtException"].map((type) => {
        const others = process.listeners(type);
        process.removeAllListeners(type).on(type, note);
        return () => others.forEach((each) => process.off(type, note).on(type, each));
      });
      await action().catch(note);
      await pause();
      for (const restore of restores) restore();
      return [...errors, ...stage.warnings.splice(0).flat()];
    }

    test("a wrapper is refused as a read, with the remedy", async () => {
      const read = stage.core.perFrame(Date);
      const view = framework.form === "listed" ? probe("rows", read) : probe(read);
      const failures = await failuresOf(() => stage.show([view]));
      expect(failures.map((error) => String(error?.cause ?? error)).join()).toContain(
        "Pace a second flag",
      );
    });

    test("a read that starts to fire its own flag at each call fails with LOOP, and comes to rest", async () => {
      const { trigger, watch } = stage.session;
      let isLooping = false;
      await stage.show([stage.probe("rows", () => (isLooping && trigger("rows"), `${isLooping}`))]);
      isLooping = true;
      const failures = await failuresOf(() => stage.fire("rows"));
      expect(failures.map((error) => String(error?.cause ?? error)).join()).toContain(
        "keeps firing its own flag",
      );
      const count = watch("rows");
      await pause();
      expect(watch("rows")).toBe(count);
    });
  },
);

describe.each(inBothForms(comparing(named("react", "preact"))))(
  "$name $major, $form",
  (framework) => {
    const stage = useStage(framework);

    test("views that always fire their own flag fail with LOOP at the mount", async () => {
      const views = [1, 2].map(() => stage.probe("rows", () => stage.session.trigger("rows")));
      await expect(stage.show(views)).rejects.toMatchObject({ code: "LOOP" });
      stage.warnings.length = 0;
    });
  },
);
