// The one door into the core, for the entries that need more than the public API. It is not an
// entry itself: each entry bundles the parts that it uses.
//
// The records that come through it may be those of another copy or an older release, so a field
// that 0.1.0 did not have may be missing. An entry that keeps state of its own on a record
// declares the field where it uses it, and adds it to short-names.json.

// The records, and what is running now.
export type { Cause, Flag, Scope, Source, Subscriber, Watcher } from "../core/nodes.js";
export { context } from "../core/context.js";

// Errors that read, and are reported, like the core's.
export { check, checkFunction, checkObject, checkString, createError } from "../core/errors.js";
export { hold, report } from "../core/events.js";

// From what a user passes to the records behind it.
export { findFlags } from "../core/flags.js";
export { isSession, scopeOf, stopWith } from "./handle.js";

// Views, and what they are made of.
export { subscribe } from "../core/links.js";
export { remove } from "../core/list.js";
export type { WrapperCleanUp } from "../extras/wrap.js";
export { collect, isStale } from "./collect.js";
export type { Query, Reading, View, ViewHooks } from "./views.js";

// Kinds of data.
export { kindOf } from "../data/snapshot.js";

// When things happen.
export { soon } from "../core/soon.js";
export { afterFlush } from "./after-flush.js";
export { unref } from "../extras/unref.js";
