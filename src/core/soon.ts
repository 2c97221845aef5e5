/**
 * Calls `task` in a microtask, and again in the next as a back-up. Fake timers may hold the first
 * or drop it, but cannot touch the second. Only in the first is a throw an uncaught exception.
 */
export function soon(task: (isBackUp?: boolean) => void): void {
  queueMicrotask(task);
  void Promise.resolve(true).then(task);
}
