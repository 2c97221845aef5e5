// Which trigger made each derived value stale. The core keeps no such record.
import { FRESH, isDerived, type Derived, type Flag, type Source } from "../internal/index.js";

export class StaleMarks<Mark> {
  #marks = new WeakMap<Derived, { mark: Mark; staleSince: number }>();

  /** Call it just after a trigger of `flag`. A value that has a mark keeps it. */
  spread(flag: Flag, mark: Mark): void {
    // A work list, as chains can be very deep.
    const sources: Source[] = [flag];
    for (const source of sources) {
      for (let link = source._first; link; link = link._next) {
        const value = link._subscriber;
        if (!isDerived(value) || value._staleSince === FRESH) continue;
        const old = this.#marks.get(value);
        // As in the core, the values beyond it are visited again only if its epoch has changed.
        if (old?.staleSince === value._staleSince) continue;
        this.#marks.set(value, { mark: old?.mark ?? mark, staleSince: value._staleSince });
        sources.push(value);
      }
    }
  }

  /** Call it as each computation starts. */
  take(value: Derived): Mark | undefined {
    const mark = this.#marks.get(value)?.mark;
    this.#marks.delete(value);
    return mark;
  }
}
