// The hook by which the tools see each call of the user's code.
import { context } from "../core/context.js";
import type { EnterHandler } from "../core/records.js";
import type { Stop } from "../core/types.js";

function install(handlers: EnterHandler[]): void {
  function callAll(fn: () => unknown): () => void {
    const leaves = handlers.map((each) => each(fn));
    return () => leaves.forEach((leave) => leave?.());
  }
  context._enterHandlers = handlers;
  context._onEnter = handlers.length > 1 ? callAll : handlers[0];
}

/** Calls `handler` before each function that `enter` runs, and its result after, until it is stopped. */
export function listenToEntries(handler: EnterHandler): Stop {
  install([...(context._enterHandlers ?? []), handler]);
  return () => install((context._enterHandlers ?? []).filter((each) => each !== handler));
}
