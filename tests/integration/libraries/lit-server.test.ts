import { expect, test } from "vitest";
import { runInNode } from "../../node";

test.each(["WatchController", "SnapshotController"])(
  "Lit's server leaves no %s subscribed, though it calls connectedCallback",
  (Controller) => {
    const output = runInNode(`
      import { LitElementRenderer, render } from "@lit-labs/ssr";
      import { collectResultSync } from "@lit-labs/ssr/lib/render-result.js";
      import { html, LitElement } from "lit";
      import { flush, init, trigger } from "gargoyle-flags";
      import { ${Controller} } from "gargoyle-flags/lit";
      import { record } from "gargoyle-flags/testing";
      LitElementRenderer.renderOptions.push(() => ({ connectedCallback: true }));
      const { runs } = record(init("user"));
      let user, connections = 0;
      customElements.define("user-name", class extends LitElement {
        name = new ${Controller}(this, "user", () => user);
        connectedCallback() { super.connectedCallback(); connections++; }
        render() { return html\`\${this.name.value}\`; }
      });
      const shown = ["ada", "grace"].filter((name) => {
        user = name;
        return collectResultSync(render(html\`<user-name></user-name>\`)).includes(name);
      });
      trigger("user");
      flush();
      console.log(shown.join(), connections, runs.length);`);
    expect(output).toBe("ada,grace 2 0");
  },
);
