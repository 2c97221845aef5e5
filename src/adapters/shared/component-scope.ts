// The scope of `useScope`. A render may be thrown away or be on a server, where nothing would dispose
// it. So its parent takes hold of it only at the mount, or once it has something to end.
import type { Session } from "gargoyle-flags";
import { checkString, createLooseScope, type Scope } from "../../internal/index.js";

function findFreeId(parent: Scope, name: string, frameworkId: string | undefined): string {
  const siblings = (parent.path ? parent : parent._root)._children;
  let id = frameworkId && `${name}-${frameworkId.replace(/[^\w-]/g, "")}`;
  while (!id || siblings.has(parent.ns(id))) {
    parent._lastOwnId = (parent._lastOwnId ?? 0) + 1;
    id = `${name}-${parent._lastOwnId}`;
  }
  return id;
}

/** `frameworkId` is one that is the same on the server and in the browser, if there is such. */
export function createComponentScope(parent: Scope, name = "scope", frameworkId?: string): Session {
  checkString(name, "name");
  return createLooseScope(parent, findFreeId(parent, name, frameworkId));
}
