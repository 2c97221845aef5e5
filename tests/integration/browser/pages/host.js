import { init, snapshot, trigger } from "gargoyle-flags";
import { guard } from "gargoyle-flags/debug";
import { SnapshotController } from "gargoyle-flags/lit";
import { LitElement } from "lit";

const session = init("user");
const data = { user: { name: "ada" } };

customElements.define(
  "user-name",
  class extends LitElement {
    name = new SnapshotController(this, "user", () => data.user.name);
    render = () => this.name.value;
  },
);

Object.assign(globalThis, { data, guard, session, snapshot, trigger });
