import type { Session } from "gargoyle-flags";
import {
  check,
  checkFunction,
  checkObject,
  describeError,
  oneLine,
  scopeOf,
  tap,
} from "../internal/index.js";

/** One trigger, run or error. */
export interface LogEntry {
  /** Milliseconds since 1970. */
  time: number;
  /** The session's id. */
  session: string;
  /** The path of the scope that triggered, ran or failed. */
  scope: string;
  kind: "error" | "trigger" | "run";
  flag: string | undefined;
  /** The watcher that triggered, ran or failed. */
  watcher: string | undefined;
  /** What was thrown. Only errors have it. */
  error?: unknown;
}

/** Options of `createLog`. */
export interface LogOptions {
  /** `"error"`, `"trigger"` (the default) or `"run"`. Each includes those before it. */
  level?: LogEntry["kind"] | undefined;
  /** How many entries to keep. Defaults to 1,000. */
  limit?: number | undefined;
  /** Makes the line for `write`. Line breaks in the names that it gets are already escaped. */
  format?: ((entry: LogEntry) => string) | undefined;
  /** Prints each line. Without it, the log is silent. */
  write?: ((line: string) => void) | undefined;
}

/** What `createLog` returns. */
export interface Log {
  /** A copy of the kept entries, oldest first. */
  readonly entries: LogEntry[];
  /** Forgets the entries, and goes on logging. */
  clear(this: void): void;
  /** Stops logging, and keeps the entries. */
  stop(this: void): void;
}

const LEVELS = ["error", "trigger", "run"];

function describeEntry({ kind, flag, watcher, error }: LogEntry): string {
  if (kind === "trigger") return watcher ? `trigger ${flag} by ${watcher}` : `trigger ${flag}`;
  const after = flag ? ` after ${flag}` : "";
  if (kind === "run") return `run ${watcher}${after}`;
  const where = watcher ? ` in ${watcher}` : "";
  return `error${where}${after}: ${describeError(error)}`;
}

function defaultFormat(entry: LogEntry): string {
  const time = new Date(entry.time).toISOString();
  return `${time} ${entry.session.slice(0, 8)} [${entry.scope || "root"}] ${describeEntry(entry)}`;
}

function withEscapedNames(entry: LogEntry): LogEntry {
  const { session, scope, flag, watcher } = entry;
  return {
    ...entry,
    session: oneLine(session),
    scope: oneLine(scope),
    flag: flag && oneLine(flag),
    watcher: watcher && oneLine(watcher),
  };
}

/**
 * Keeps a session's latest events, and prints them if given `write`.
 *
 * @example
 * createLog(session, { write: console.log });
 */
export function createLog(session: Session, options: LogOptions = {}): Log {
  const scope = scopeOf(session);
  checkObject(options, "options");
  const { level = "trigger", limit = 1000, format = defaultFormat, write } = options;
  check(LEVELS.includes(level), "level", '"error", "trigger" or "run"');
  check(Number.isInteger(limit) && limit > 0, "limit", "a whole number above 0");
  checkFunction(format, "format");
  if (write !== undefined) checkFunction(write, "write");

  const kinds = LEVELS.slice(0, LEVELS.indexOf(level) + 1);
  // A ring, because dropping the first item of a long array moves all the others.
  let ring: LogEntry[] = [];
  let added = 0;

  const stop = tap(scope, ({ kind, event }) => {
    if (!kinds.includes(kind)) return;
    const entry: LogEntry = {
      time: Date.now(),
      session: session.id,
      scope: event.scope,
      kind,
      flag: event.flag,
      watcher: kind === "trigger" ? event.by : event.watcher,
      ...(kind === "error" && { error: event.error }),
    };
    ring[added % limit] = entry;
    added++;
    write?.(format(withEscapedNames(entry)));
  });

  return {
    get entries() {
      return [...ring.slice(added % limit), ...ring.slice(0, added % limit)];
    },
    clear() {
      ring = [];
      added = 0;
    },
    stop,
  };
}
