// Our sessions and copies in the hands of libraries that freeze, mark or compute with data.
import { listenArrayEvents } from "chart.js/helpers";
import { freeze, produce } from "immer";
import { expect, onTestFinished, test } from "vitest";
import { diagnose } from "gargoyle-flags/debug";
import { testSession } from "gargoyle-flags/testing";
import { WatchController } from "../../../src/adapters/lit";
import { compile } from "../../compile";
import { setUp, thrownBy } from "../../helpers";

test("a session is not plain data, so Immer does not freeze it", () => {
  const { session, fire, log, note } = setUp();
  const state = freeze(
    produce({}, (draft) => void (draft.session = session)),
    true,
  );
  state.session.scope().on("a", note("heard"));
  fire("a");
  expect(log).toEqual(["heard"]);
});

test("the copy of a value class can be used as that class", () => {
  const code = `import { snapshot } from "gargoyle-flags";
    import { Decimal } from "decimal.js";
    class Vector { parts = [0]; add(other: Vector): Vector { return other; } }
    class Row { tags: string[] = []; parse(): any {} fail(): never { throw 1; } find(): string { return ""; } }
    const copy = snapshot({ price: new Decimal(1), vector: new Vector(), row: new Row() });
    new Decimal(1).plus(copy.price);
    new Vector().add(copy.vector);
    // @ts-expect-error
    copy.row.tags.push("a");`;
  expect(compile({ "app.ts": code })).toEqual([]);
});

test.each([
  ["a list", (data) => [...data], (list) => list],
  ["a list in a field", (data) => ({ list: [...data] }), ({ list }) => list],
])("%s that Chart.js listens to has not changed for the diagnosis", (_, compute, listOf) => {
  using session = testSession().init("rows");
  const { check, stop } = diagnose({ write() {} });
  onTestFinished(stop);
  const data = [1, 2];
  const value = session.derive(() => (session.watch("rows"), compute(data)));
  session.observe(() => void value());
  const view = new WatchController({ addController() {}, requestUpdate() {} }, value);
  view.hostConnected();
  onTestFinished(() => view.hostDisconnected());

  listenArrayEvents(listOf(value()), {});
  check();
  data[1] = 7;
  expect(thrownBy(check).problems).toHaveLength(1);
});
