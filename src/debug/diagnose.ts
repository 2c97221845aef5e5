import type { Session } from "gargoyle-flags";
import { finish } from "../data/baseline.js";
import { check, checkFunction, checkObject, isObject, isSession } from "../internal/index.js";
import { scopeOf, stopWith, type Scope, type Tapped } from "../internal/index.js";
import { asTool } from "./app-time.js";
import { Checker } from "./diagnosis/checker.js";
import { repeatInSlices } from "./diagnosis/pacing.js";
import type { Problem } from "./diagnosis/problems.js";
import { checkEvery } from "./every.js";

/** Options of `diagnose`. */
export interface DiagnoseOptions {
  /** How many milliseconds apart to check. Defaults to 1,000. */
  every?: number | undefined;
  /** Gets each problem once. By default, `console.warn` prints its code and message. */
  write?: ((problem: Problem) => void) | undefined;
  /** The names of flags that are late on purpose. What depends on one is not checked. */
  ignore?: readonly string[] | undefined;
}

/** What `diagnose` returns. */
export interface Diagnosis {
  /** The problems found, oldest first. That of a stale view goes once the view is fresh. */
  readonly problems: Problem[];
  /** Checks now, and throws if there are problems. */
  check(this: void): void;
  /** Stops checking, and keeps the problems. `check` then does nothing. */
  stop(this: void): void;
}

function warn({ code, message }: Problem): void {
  console.warn(`gargoyle-flags ${code}: ${message}`);
}

/** Tells `(session, options?)` from `(options?)`, whose keys are `known`. */
export function splitArguments<Options extends object>(
  [first, second]: unknown[],
  known: string[],
): { scope: Scope | undefined; options: Options } {
  const areOptions =
    second === undefined &&
    isObject(first) &&
    !isSession(first) &&
    Object.keys(first).every((key) => known.includes(key));
  if (areOptions) return { scope: undefined, options: first as Options };
  const expected = `a session, or left out. The options are ${known.join(", ")}`;
  check(first === undefined || isSession(first), "session", expected);
  if (second !== undefined) checkObject(second, "options");
  return { scope: first && scopeOf(first), options: (second ?? {}) as Options };
}

function throwIfAny(problems: Problem[]): void {
  const [first] = problems;
  if (!first) return;
  const message = problems.map((problem) => problem.message).join("\n");
  throw Object.assign(new Error(message), first, { message, problems: [...problems] });
}

/** What `diagnose` does, with what the panel needs as well. */
export function startDiagnosis(
  scope: Scope | undefined,
  { every = 1000, write = warn, ignore = [] }: DiagnoseOptions,
  onEvent?: (tapped: Tapped) => void,
): { diagnosis: Diagnosis; checker: Checker } {
  checkEvery(every);
  checkFunction(write, "write");
  const areNames = Array.isArray(ignore) && ignore.every((name) => typeof name === "string");
  check(areNames, "ignore", "an array of the names of flags");

  const checker = new Checker({ only: scope?._root, ignore, write, onEvent });
  const stopTimer = repeatInSlices(
    every,
    () => checker.check(false),
    (error) => checker.fail(error),
  );
  let hasEnded = false;
  function end(): void {
    if (hasEnded) return;
    hasEnded = true;
    stopTimer();
    checker.stop();
  }

  const diagnosis: Diagnosis = {
    problems: checker.problems.list,
    check() {
      if (hasEnded) return;
      asTool(() => finish(checker.check(true)));
      throwIfAny(checker.problems.list);
    },
    stop: scope ? stopWith(scope, end) : end,
  };
  return { diagnosis, checker };
}

/**
 * Finds the stale views and derived values of the whole page, and the mistakes that lead to them.
 * It may start at any time. For development and tests.
 *
 * @example
 * const { check, stop } = diagnose();
 */
export function diagnose(options?: DiagnoseOptions): Diagnosis;
/** The same for one session, until it ends. It does not look behind derived values. */
export function diagnose(session: Session, options?: DiagnoseOptions): Diagnosis;
export function diagnose(...args: unknown[]): Diagnosis {
  const { scope, options } = splitArguments<DiagnoseOptions>(args, ["every", "write", "ignore"]);
  return startDiagnosis(scope, options).diagnosis;
}
