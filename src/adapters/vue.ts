import { getSession } from "gargoyle-flags";
import type {
  Flags,
  Listener,
  ListenerOptions,
  RegisteredName,
  Session,
  Stop,
} from "gargoyle-flags";
import {
  computed,
  getCurrentInstance,
  hasInjectionContext,
  inject,
  onMounted,
  onScopeDispose,
  provide,
  shallowRef,
  ssrContextKey,
  toRef,
} from "vue";
import type { Ref } from "vue";
import { countOf, listen, valueOf, type WatchArguments } from "./shared.js";

const SESSION = /* @__PURE__ */ Symbol.for("gargoyle-flags");

/** Gives `session` to the components below this one, and returns it for this one's own use. */
export function provideSession<Provided extends Session>(session: Provided): Provided {
  provide(SESSION, session);
  return session;
}

/** Returns the provided session, else `getSession()`. */
export function useSession(): ReturnType<typeof getSession> {
  return (hasInjectionContext() && inject(SESSION, undefined)) || getSession();
}

/** A server never mounts or unmounts, so subscribing any earlier would leak there. */
function whileMounted(subscribe: () => Stop): void {
  let stop: Stop | undefined;
  if (getCurrentInstance()) onMounted(() => (stop = subscribe()));
  else stop = subscribe();
  onScopeDispose(() => stop?.());
}

/**
 * Returns a read-only ref that updates when `flags` fire. It holds a shallow copy of what `read`
 * returns, or the count.
 *
 * @example
 * const rows = useWatch("rows", () => store.rows);
 */
export function useWatch<Value = number, Name extends string = RegisteredName>(
  ...[flags, read, given]: WatchArguments<Value, Name>
): Readonly<Ref<NoInfer<Value>>> {
  const session: Session = given ?? useSession();
  const count = shallowRef(countOf(session, flags));
  // The server's count differs from the browser's, so both start from 0. A component that is
  // being hydrated already has an element.
  const instance = getCurrentInstance();
  if (instance && (instance.vnode.el || inject(ssrContextKey, undefined))) count.value = 0;
  const update = (): void => {
    count.value = countOf(session, flags);
  };
  whileMounted(() =>
    listen(session, flags, count.value, update, { sync: true, name: session.ns("useWatch") }),
  );
  // In a new box each time, as `computed` tells nobody when it returns the same instance.
  const boxed = computed(() => ({ value: valueOf(session, read, count.value) }));
  return toRef(() => boxed.value.value);
}

/** Calls `listener` after each trigger, while the component is mounted. */
export function useOn(flags: Flags, listener: Listener, options?: ListenerOptions): void {
  const session = useSession();
  const seen = countOf(session, flags);
  whileMounted(() => listen(session, flags, seen, listener, options));
}
