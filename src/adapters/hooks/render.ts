// The reading for one render of React or Preact, whose arguments are new each time.
import { isSameList } from "../../data/contents.js";
import { isStale, type Query, type Reading } from "../../internal/index.js";
import { readForRender, type AdapterView } from "../shared/view.js";

function isSameQuery(first: Query, second: Query): boolean {
  if (first.read !== second.read) return false;
  if (first.session !== second.session || first.owner !== second.owner) return false;
  const [old, now] = [first.flags, second.flags];
  return Array.isArray(old) && Array.isArray(now) ? isSameList(old, now) : old === now;
}

/** Reads, unless the last reading had the same arguments and nothing has fired since. */
export function readIfNeeded(view: AdapterView, query: Query): Reading {
  const last = view._last;
  if (last !== undefined && isSameQuery(query, last._query) && !isStale(last)) return last;
  // The caller may edit its list later.
  if (Array.isArray(query.flags)) query.flags = query.flags.slice();
  return readForRender(view, query);
}
