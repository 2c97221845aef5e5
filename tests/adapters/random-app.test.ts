// @vitest-environment happy-dom
// Random apps, built from the public API on each real framework. An app is a list of panels. Each has
// a view of one cell, which a prop chooses, a view of the rows' ids, and a view for each row. A panel
// may have a scope of its own, and may be suspended until its gate opens. In React and Preact, it may
// have an effect that writes and triggers after each render. In React, the app also has tabs. Each shows
// a cell, and one value of that cell takes it to a branch that suspends until the last steps.
import fc from "fast-check";
import { describe, expect, test, vi } from "vitest";
import { named } from "./load";
import { useStage } from "./stage";

const FLAGS = ["cell 0", "cell 1", "ids", "rows", "any"];
const MAX_REWRITES = 300;
const cell = fc.nat(1);
const panels = fc.uniqueArray(fc.record({ slot: fc.nat(3), cell }), {
  selector: ({ slot }) => slot,
});
const slot = fc.record({
  compares: fc.boolean(),
  form: fc.constantFrom("listed", "function-first", "derived"),
  isScoped: fc.boolean(),
  isSuspended: fc.boolean(),
  effect: fc.constantFrom(undefined, "useEffect", "useLayoutEffect"),
});
const step = fc.oneof(
  fc.record({ cell, value: fc.nat(2), isTriggerFirst: fc.boolean() }),
  fc.record({
    row: fc.nat(3),
    value: fc.option(fc.nat(2), { freq: 2 }),
    isTriggerFirst: fc.boolean(),
  }),
  fc.record({ panels, isTransition: fc.boolean() }),
  fc.record({ openSlot: fc.nat(3) }),
);

function createGate(isSuspended) {
  const gate = { isOpen: false };
  gate.promise = new Promise((resolve) => (gate.open = () => resolve((gate.isOpen = true))));
  if (!isSuspended) gate.open();
  return gate;
}

function createModel({ createSession, untrack }, slots) {
  const session = createSession().init(FLAGS);
  const errors = [];
  session.events.on("error", ({ error }) => errors.push(error));
  const cells = [0, 0];
  const rows = new Map([[0, { text: "0:0" }]]);
  const sources = {
    "cell 0": () => `cell ${cells[0]}`,
    "cell 1": () => `cell ${cells[1]}`,
    ids: () => [...rows.keys()],
    rows: () => rows,
  };
  const tracked = (flag) => () => (session.watch(flag), sources[flag]());
  const derived = Object.fromEntries(FLAGS.map((flag) => [flag, session.derive(tracked(flag))]));

  const behaviours = slots.map(({ compares, form, isScoped, isSuspended, effect }, key) => {
    const read = (flag) => (form === "derived" ? derived[flag] : tracked(flag))();
    const readIds = () => read("ids");
    const listedFlagsOf = (fn) => (fn === readIds ? "ids" : "any");
    return {
      key,
      compares,
      isScoped,
      // A view that does not compare renders at every trigger, its own too.
      effect: compares ? effect : undefined,
      rewrite,
      tab: { cell: key % 2, slowText: `cell ${1 + Math.floor(key / 2)}`, gate: createGate(true) },
      gate: createGate(isSuspended),
      toArguments: (fn) => (form === "listed" ? [listedFlagsOf(fn), () => untrack(fn)] : [fn]),
      readCell: (at) => read(`cell ${at}`),
      readIds,
      // A row may be mounted from an older list.
      readRow: (id) => read("rows").get(id) ?? { text: "gone" },
    };
  });

  function edit({ cell, row, value }) {
    if (cell !== undefined) cells[cell] = value;
    else if (value === null) rows.delete(row);
    else rows.set(row, Object.assign(rows.get(row) ?? {}, { text: `${row}:${value}` }));
  }
  function change(each) {
    if (!each.isTriggerFirst) edit(each);
    session.trigger(each.cell === undefined ? ["ids", "rows"] : `cell ${each.cell}`, "any");
    if (each.isTriggerFirst) edit(each);
  }
  // A loop of renders must fail the test, and not hang it.
  let rewrites = 0;
  function rewrite(cell) {
    if (++rewrites < MAX_REWRITES) change({ cell, value: cells[cell] });
    else if (rewrites === MAX_REWRITES)
      errors.push("An effect's trigger keeps rendering its panel");
  }
  const textsOf = ({ cell }) => [
    `cell ${cells[cell]}`,
    ...[...rows.values()].map(({ text }) => text),
  ];
  const textOfTab = ({ tab: { cell, slowText } }) =>
    `cell ${cells[cell]}`.replace(slowText, "loading");
  return { session, behaviours, change, textsOf, textOfTab, errors };
}

// Svelte 4 follows no prop from inside a store.
const frameworks = named("react", "preact", "vue", "svelte", "solid").filter(
  ({ name, major }) => name !== "svelte" || major > 4,
);

describe.each(frameworks)("$name $major", (framework) => {
  const stage = useStage(framework, { file: `./random-${framework.name}` });

  async function runApp(slots, ticks) {
    const { session, behaviours, change, textsOf, textOfTab, errors } = createModel(
      stage.core,
      slots,
    );
    const element = stage.newElement();
    const tabs = framework.name === "react" ? behaviours : [];
    const app = await stage.mountRandom(element, session, tabs);
    let shown = [];
    function take(each) {
      if (each.openSlot !== undefined) return behaviours[each.openSlot].gate.open();
      if (!each.panels) return change(each);
      shown = each.panels.map(({ slot, cell }) => ({ ...behaviours[slot], cell }));
      app.setPanels(shown, each.isTransition);
    }
    const { settle, tick = settle } = stage;
    const expectTexts = (selector, texts) =>
      vi.waitFor(() => expect(stage.texts(selector)).toEqual(texts), { interval: 1 });
    const expectFresh = () => expectTexts("p", shown.flatMap(textsOf));

    try {
      for (const steps of ticks) {
        await tick(() => steps.forEach(take));
        await expectTexts("nav > :last-child", tabs.map(textOfTab));
      }
      await settle(() => behaviours.forEach(({ gate, tab }) => [gate.open(), tab.gate.open()]));
      await expectFresh();
      // Each view must still be listening.
      for (const each of [{ cell: 0 }, { cell: 1 }, { row: 0 }, { row: 9 }]) {
        await settle(() => change({ ...each, value: 9, isTriggerFirst: true }));
        await expectFresh();
      }
    } finally {
      await app.unmount();
      element.remove();
    }
    stage.session = session;
    await stage.settle(() => {});
    expect([await stage.watchersOf(FLAGS), errors]).toEqual([0, []]);
  }

  test("once all has settled, every view shows the data, and no listener outlives the unmount", async () => {
    vi.spyOn(console, "info").mockImplementation(() => {});
    const ticks = fc.tuple(panels, fc.array(fc.array(step, { maxLength: 4 }), { maxLength: 8 }));
    const property = fc.asyncProperty(
      fc.tuple(slot, slot, slot, slot),
      ticks,
      (slots, [first, rest]) => runApp(slots, [[{ panels: first }], ...rest]),
    );
    const { RANDOM_APPS = 50, RANDOM_APPS_SEED = 1 } = process.env;
    await fc.assert(property, {
      numRuns: Number(RANDOM_APPS),
      seed: Number(RANDOM_APPS_SEED),
    });
  }, 600_000);
});
