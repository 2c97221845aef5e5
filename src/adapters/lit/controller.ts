// The life of a view in Lit, as a reactive controller.
import type { Session } from "gargoyle-flags";
import type { ReactiveController } from "lit";
import { expire, isStale, valueOf, type Query, type Reading } from "../../internal/index.js";
import { checkFlags, commit, readForRender, subscribe } from "../shared/view.js";
import { toQuery, unsubscribe, type AdapterView, type ViewKind } from "../shared/view.js";
import { findUpdatingAncestor, isOnServer, type Host } from "./host.js";

/** Returns a function that gives the query as it is now, since its session may come later. */
function toQueryGetter(kind: ViewKind, args: unknown[]): () => Query {
  const sessionAt = typeof args[0] === "function" ? 1 : 2;
  const given = args[sessionAt];
  if (typeof given !== "function") {
    const query = checkFlags(toQuery(kind, args, () => "no provider"));
    return () => query;
  }
  const otherArgs = args.slice(0, sessionAt);
  const fallback = toQuery(kind, otherArgs, () => "no provider");
  return () => {
    const session = (given as () => Session | undefined)();
    if (session) return toQuery(kind, otherArgs, () => session);
    try {
      return checkFlags(fallback);
    } catch {
      // These are the flags of the session that is still to come.
      return { ...fallback, flags: [] };
    }
  };
}

export class Controller implements ReactiveController {
  #host: Host;
  #getQuery: () => Query;
  #view: AdapterView;
  #isConnected = false;
  #isRendering = false;
  /** What the host's last update read. */
  #rendered: Reading | undefined;

  constructor(
    name: string,
    kind: ViewKind,
    host: Host,
    args: unknown[],
    onTrigger: (view: AdapterView) => void,
  ) {
    this.#host = host;
    this.#getQuery = toQueryGetter(kind, args);
    this.#view = {
      _name: name,
      _kind: kind,
      _component: host,
      // `updateComplete` must know of the update as soon as `trigger` returns.
      _sync: true,
      _notify: () => {
        if (this.#view._shown) expire(this.#view._shown);
        onTrigger(this.#view);
      },
      _isUpdating: () => host.isUpdatePending === true,
    };
    host.addController(this);
  }

  protected get _valueNow(): unknown {
    const last = this.#view._last;
    // `willUpdate` comes before `hostUpdate`, when the properties that `read` uses are already new.
    const isBeforeRender = this.#host.isUpdatePending === true && !this.#isRendering;
    const isCurrent = last && !last._failed && !isStale(last) && !isBeforeRender;
    return valueOf(isCurrent ? last : this.#read());
  }

  #read(): Reading {
    const reading = readForRender(this.#view, this.#getQuery());
    if (reading._failed) return this.#postponeFailure() ?? reading;
    // Not only in `hostUpdate`, which Lit skips if `shouldUpdate` refuses or `willUpdate` throws.
    if (this.#view._stop) subscribe(this.#view, reading);
    return reading;
  }

  /** Lit updates each element apart, so a view keeps its value while an ancestor may remove it. */
  #postponeFailure(): Reading | undefined {
    if (!this.#rendered || this.#rendered._failed) return undefined;
    if (!this.#isConnected) return this.#rendered;
    const ancestor = findUpdatingAncestor(this.#host);
    if (!ancestor) return undefined;
    const retry = (): void => this.#host.requestUpdate();
    void Promise.resolve(ancestor.updateComplete).then(retry, retry);
    return this.#rendered;
  }

  /** Called by Lit. Catches up with triggers made while detached. */
  hostConnected(): void {
    if (isOnServer(this.#host)) return;
    this.#isConnected = true;
    // Its first update may be refused by `shouldUpdate`, until a trigger comes.
    this.#rendered ??= this.#read();
    commit(this.#view, this.#rendered);
  }

  /** Called by Lit. */
  hostDisconnected(): void {
    this.#isConnected = false;
    unsubscribe(this.#view);
  }

  /** Called by Lit before each render, for which `read` may use new properties of the host. */
  hostUpdate(): void {
    const reading = this.#read();
    const isPostponed = reading !== this.#view._last;
    this.#isRendering = true;
    this.#rendered = reading;
    if (this.#isConnected && !isPostponed) commit(this.#view, reading);
    // Not in `hostUpdated`, which Lit skips if the render throws.
    void Promise.resolve().then(() => this.#catchUp());
  }

  /** Called by Lit. */
  hostUpdated(): void {
    this.#isRendering = false;
  }

  /** Lit ignores a request that is made during the render, such as by a new child's trigger. */
  #catchUp(): void {
    this.#isRendering = false;
    const { _shown, _last, _stop } = this.#view;
    const isPostponed = _last?._failed === true;
    if (_stop && _shown && isStale(_shown) && !isPostponed) this.#view._notify();
  }
}
