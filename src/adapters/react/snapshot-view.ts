// A view that renders only if its contents have changed.
import type { Stop } from "gargoyle-flags";
import type { Reading } from "../../internal/index.js";
import { joinGroup } from "./groups.js";
import { renderIfChanged, type TimedView } from "./timing.js";
import { ReactView } from "./view.js";

export class SnapshotView extends ReactView implements TimedView {
  override _name = "useSnapshot";
  _looks = 0;
  _looksSince = 0;
  _replaced: Reading | undefined;

  _joinGroup(reading: Reading): Stop | undefined {
    return joinGroup(this, reading);
  }

  override _onTrigger(): void {
    renderIfChanged(this);
  }
}
