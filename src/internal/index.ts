// The one door into the core, for the entries that need more than the public API. It is not an
// entry itself: each entry bundles the parts that it uses.
//
// The records that come through it may be those of another copy or release. core/records.ts
// declares them all, and says which release brought each field.

// The records, and what is running now.
export type * from "../core/records.js";
export { context, enter } from "../core/context.js";
export { FRESH } from "../core/records.js";
export { isDerived, isRunning } from "../core/links.js";
export { isStopped, isThenable } from "../core/watchers.js";

// Errors that read, and are reported, like the core's.
export { check, checkCallback, checkFunction, checkObject, checkString } from "../core/errors.js";
export { createError, isObject } from "../core/errors.js";
export { asOneError, hold, report } from "../core/events.js";
export { callEach } from "./call-each.js";

// From what a user passes to the records behind it.
export { findFlags } from "../core/flags.js";
export { isSession, scopeOf } from "../core/identity.js";
export { attach, createLooseScope } from "./loose-scope.js";
export { stopWith } from "./stop-with.js";

// Views, and what they are made of.
export { renotifyStale } from "../core/links.js";
export { listenToSources } from "./listen.js";
export { collect, expire, isStale, renew, valueOf } from "./collect.js";
export { addMounted, mountedViews, queryOf, removeMounted } from "./mounted-views.js";

// Events, as the tools see and print them.
export { listenToEntries } from "./entries.js";
export { isTool, tap, type Tapped } from "./tap.js";
export { describeError, oneLine } from "./text.js";

// When things happen.
export { soon } from "../core/soon.js";
export { startInterval, startTimer } from "../extras/timers.js";
export { afterFlush } from "../extras/after-flush.js";
