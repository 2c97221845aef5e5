/**
 * Calls `task` twice. The first call uses `queueMicrotask`, where a throw is an uncaught exception.
 * Fake timers may hold or drop that call, so a promise, which they cannot touch, makes a back-up call.
 */
export function soon(task: (isBackUp?: boolean) => void): void {
  queueMicrotask(task);
  void Promise.resolve(true).then(task);
}
