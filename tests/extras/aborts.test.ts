// Which rejections `latest` takes for its own abort.
import { once } from "node:events";
import { expect, test } from "vitest";
import { latest } from "gargoyle-flags";
import { settled } from "gargoyle-flags/testing";
import { collectErrors, setUp } from "../helpers";

const failure = (fields) => Object.assign(new Error("The order was cancelled"), fields);
const circular = failure();
circular.cause = circular;

test.each([
  [true, (reason) => failure({ cause: failure({ cause: reason }) })],
  [true, () => new (class APIUserAbortError extends Error {})()],
  [true, () => failure({ code: "ABORTED" })],
  [true, () => failure({ name: "CancelError" })],
  [false, () => failure()],
  [false, () => failure({ name: "AxiosError", code: "ECONNABORTED" })],
  [false, () => failure({ code: "ORDER_CANCELLED" })],
  [false, () => circular],
  [false, () => Object.create(null)],
  [false, () => null],
])("after our abort, silence is %s for %s", async (isSilent, make) => {
  const { session, on } = setUp();
  const errors = collectErrors(session);
  let error;
  async function load(signal) {
    await once(signal, "abort");
    throw (error = make(signal.reason));
  }
  on("a", latest(load), { immediate: true })();
  await settled(session);
  expect(errors).toEqual(isSilent ? [] : [error]);
});
