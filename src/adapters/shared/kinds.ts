// The two kinds of view, which all adapters have.
import { snapshot } from "gargoyle-flags";
import { isSameSnapshot } from "../../data/equality.js";
import { copyOneLevel } from "../../data/shallow.js";
import { collect, isObject, isStale } from "../../internal/index.js";
import type { ViewKind } from "./view.js";

/** As `useWatch`: it gives a copy that is one level deep, and renders at each trigger. */
export const WATCH: ViewKind = {
  compares: false,

  copy(reading, { _last }) {
    // With no trigger, the same items keep their copy, so that it is safe in an effect's dependencies.
    const reusable = _last && !isStale(_last) ? _last._value : undefined;
    reading._value = copyOneLevel(reading._value, reusable);
  },
};

/** As `useSnapshot`: it gives a deep copy, and renders only if the contents have changed. */
export const SNAPSHOT: ViewKind = {
  compares: true,

  copy(reading, { _shown, _last }) {
    const original = reading._value;
    if (!isObject(original)) return;
    // A getter may watch a flag, or throw.
    const { _value: copy, _failed } = collect(reading._query.session, () => snapshot(original));
    // `read` may have built fresh objects with the same contents.
    const earlier = [_shown, _last].find(
      (each) => each && !each._failed && isSameSnapshot(each._value, copy),
    );
    reading._original = original;
    reading._value = earlier ? earlier._value : copy;
    reading._failed = _failed;
  },
};
