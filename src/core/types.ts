/**
 * Declare your app's flags here once, to type the top-level functions and the adapters.
 *
 * @example
 * declare module "gargoyle-flags" {
 *   interface Register { flags: "rows" | "filter" }
 * }
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- filled in by the user
export interface Register {}

/** The names declared in {@link Register}, or any string when there are none. */
export type RegisteredName = Register extends { flags: infer Name extends string } ? Name : string;

/** An object used as a flag. The two symbols rule out arrays and functions. */
export type ObjectFlag = object & {
  readonly [Symbol.unscopables]?: never;
  readonly [Symbol.hasInstance]?: never;
};

/** One flag, or an array of flags. A flag is a non-empty string or an object. */
export type Flags<Name extends string = RegisteredName> =
  Name | ObjectFlag | readonly (Name | ObjectFlag)[];

/** The names among some flags, or `Otherwise` if there are none. */
export type NamesIn<Given extends readonly unknown[], Otherwise extends string = never> = [
  Names<Given[number]>,
] extends [never]
  ? Otherwise
  : Names<Given[number]>;

type Names<Given> = Extract<Given extends readonly unknown[] ? Given[number] : Given, string>;

/** The body of a watcher. It may be async, or return a function as its clean-up. */
export type Listener = () => unknown;

/** Ends a subscription. Calling it again is harmless. */
export type Stop = () => void;

/** Options of `observe`. */
export interface ObserveOptions {
  /** Stops the watcher when aborted. */
  signal?: AbortSignal | undefined;
  /** The watcher's name in events, logs and traces. Defaults to its function's name. */
  name?: string | undefined;
}

/** Options of `on`, and of `watch` with a listener. */
export interface ListenerOptions extends ObserveOptions {
  /** Run one time only. An `immediate` call counts as that time. */
  once?: boolean | undefined;
  /** Also run now. */
  immediate?: boolean | undefined;
  /** Run before `trigger` returns, instead of in a microtask. */
  sync?: boolean | undefined;
}

/** Options of `createSession`. */
export interface SessionOptions<Data extends object = Record<string, unknown>> {
  /** Names the session in logs. Generated if not given. */
  id?: string | undefined;
  /** Plain per-session data, kept as it is. Defaults to `{}`. */
  data?: Data | undefined;
  /** How often a flag may cause its own trigger in one flush. Defaults to 100. */
  loopLimit?: number | undefined;
}

/** Options of `scope`. */
export interface ScopeOptions {
  /** First dispose the live sibling of this id, as a module must when it is evaluated again. */
  replace?: boolean | undefined;
}

/** An error raised by the library. Only `guard` raises `MISSED_TRIGGER`. */
export interface GargoyleError extends Error {
  code: "UNKNOWN_FLAG" | "INVALID_ARGUMENT" | "DUPLICATE_SCOPE" | "LOOP" | "MISSED_TRIGGER";
}

/** What `session.events` emits. Flags and watchers appear by name, and scopes by path. */
export type SessionEvents = {
  /** `scope` called `trigger`, from inside the watcher `by` if there is one. */
  trigger: { flag: string; count: number; scope: string; by: string | undefined };
  /** A watcher of `scope` is about to run. `flag` woke it; a run at creation has none. */
  run: { watcher: string; flag: string | undefined; scope: string };
  /** Something threw. An error counts as handled only if `"error"` itself has a handler. */
  error: { error: unknown; watcher: string | undefined; flag: string | undefined; scope: string };
};

/** A mitt emitter. It is spelt out, as a user's declarations may be unable to name mitt's types. */
export interface SessionEmitter {
  all: Map<
    keyof SessionEvents | "*",
    | ((event: SessionEvents[keyof SessionEvents]) => void)[]
    | ((type: keyof SessionEvents, event: SessionEvents[keyof SessionEvents]) => void)[]
  >;
  on<Type extends keyof SessionEvents>(
    type: Type,
    handler: (event: SessionEvents[Type]) => void,
  ): void;
  on(
    type: "*",
    handler: (type: keyof SessionEvents, event: SessionEvents[keyof SessionEvents]) => void,
  ): void;
  off<Type extends keyof SessionEvents>(
    type: Type,
    handler?: (event: SessionEvents[Type]) => void,
  ): void;
  off(
    type: "*",
    handler: (type: keyof SessionEvents, event: SessionEvents[keyof SessionEvents]) => void,
  ): void;
  emit<Type extends keyof SessionEvents>(type: Type, event: SessionEvents[Type]): void;
  emit<Type extends keyof SessionEvents>(
    type: undefined extends SessionEvents[Type] ? Type : never,
  ): void;
}

/** Supports `using` where the user's TypeScript `lib` knows `Symbol.dispose`, and compiles without. */
export type Usable = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : object;

/** A set of flags and their watchers, or one module's scope in it. Its methods work detached. */
export interface Session<
  Name extends string = string,
  Data extends object = object,
> extends Usable {
  /** The root session's id. */
  readonly id: string;
  /** The root session's plain data. */
  readonly data: Data;
  /** The ids of the scopes down to this one, as `"outer-inner"`. The root's path is `""`. */
  readonly path: string;
  /** Whether this scope has ended. */
  readonly disposed: boolean;
  /** A mitt emitter of triggers, runs and errors, shared by the root and its scopes. */
  readonly events: SessionEmitter;

  /** Creates flags, and returns this session typed with their names. */
  init<const Given extends readonly Flags<string>[]>(
    this: void,
    ...flags: Given
  ): Session<Name | NamesIn<Given>, Data>;
  /** Fires flags. Their watchers run in a microtask, or at `flush()`. */
  trigger(this: void, ...flags: Flags<Name>[]): void;
  /** Returns the trigger count, and subscribes the running `observe` or `derive`. */
  watch(this: void, flags: Flags<Name>): number;
  /** Calls `listener` after each trigger. The same as `on`. */
  watch(this: void, flags: Flags<Name>, listener: Listener, options?: ListenerOptions): Stop;
  /** Calls `listener`, with no arguments, after each trigger. */
  on(this: void, flags: Flags<Name>, listener: Listener, options?: ListenerOptions): Stop;
  /** Runs `fn` now, and again after a trigger of anything that it watched. */
  observe(this: void, fn: Listener, options?: ObserveOptions): Stop;
  /** Returns a getter that caches the result of `fn` until a flag that it watched fires. */
  derive<Value>(this: void, fn: () => Value): () => Value;
  /** Runs the waiting watchers now. Does nothing inside a watcher. */
  flush(this: void): void;
  /** Returns a child session for one module, whose own string flags are private. */
  scope(this: void, id?: string, options?: ScopeOptions): Session<Name, Data>;
  /** Prefixes `name` with this scope's path, to give a module's elements unique ids. */
  ns(this: void, name: string): string;
  /** Calls `fn` with this as the current session, and returns its result. */
  run<Result>(this: void, fn: () => Result): Result;
  /** Calls `fn` when this scope ends. Returns a function that cancels the call. */
  onDispose(this: void, fn: () => unknown): Stop;
  /** Ends this scope's watchers, descendants and `onDispose` callbacks, newest first. */
  dispose(this: void): void;
}

/** What `defineStore` returns: gets the store of `session`, or else of the current session. */
export type Store<Value> = (session?: Session) => Value;

/** A session that accepts any name until `init` tells it which ones exist, besides those `Known`. */
export interface NewSession<
  Data extends object = Record<string, unknown>,
  Known extends string = never,
> extends Session<string, Data> {
  /** Creates flags, and returns this session typed with their names. */
  init<const Given extends readonly Flags<string>[]>(
    this: void,
    ...flags: Given
  ): Session<Known | NamesIn<Given, string>, Data>;
}
