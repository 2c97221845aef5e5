// The name of the function that called `trigger` outside any watcher, where the stack tells.

/** A stack takes some microseconds to make, so a burst of triggers gets only this many. */
const MAX_STACKS_PER_REFRESH = 30;
/** So that one busy flag does not take them all. */
const MAX_STACKS_PER_FLAG = 10;
/** About fifteen frames of ours and mitt's lie between the caller and here. */
const STACK_DEPTH = 30;

/** V8 writes `at Type.name [as alias] (place)`, and the other engines `name@place`. */
const FRAME = /^\s*at (?:async |new )?(\S+)(?: \[as \S+\])? \(|^([^@\s]*)@/;

function takeStack(): string {
  const limited = Error as { stackTraceLimit?: number | undefined };
  const limit = limited.stackTraceLimit;
  // It fails, without a throw, where the built-ins are frozen.
  Reflect.set(limited, "stackTraceLimit", STACK_DEPTH);
  const { stack = "" } = new Error();
  Reflect.set(limited, "stackTraceLimit", limit);
  return stack;
}

function functionNameIn(frame: string): string {
  const [, inV8, elsewhere] = FRAME.exec(frame) ?? [];
  return /[\p{ID_Continue}$]+$/u.exec(inV8 ?? elsewhere ?? "")?.[0] ?? "";
}

/** A bundler may add a number to a name. */
function isTrigger(name: string): boolean {
  return /^trigger(\$?\d+)?$/.test(name);
}

export function findCallerIn(stack: string): string | undefined {
  const names = stack.split("\n").map(functionNameIn);
  const first = names.findIndex(isTrigger);
  if (first < 0) return undefined;
  return names.slice(first).find((name) => !isTrigger(name)) || undefined;
}

export class Callers {
  /** The flag of each stack that this burst has taken. */
  #taken: string[] = [];

  /** Call it from a handler of the trigger's event. */
  find(flag: string): string | undefined {
    if (this.#taken.length === MAX_STACKS_PER_REFRESH) return undefined;
    if (this.#taken.filter((each) => each === flag).length === MAX_STACKS_PER_FLAG)
      return undefined;
    this.#taken.push(flag);
    return findCallerIn(takeStack());
  }

  endBurst(): void {
    this.#taken = [];
  }
}
