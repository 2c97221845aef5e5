// @vitest-environment happy-dom
// The lines of docs/servers.md by which Solid, Angular and Lit load a prop.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { current, load } from "../adapters/load";
import { extract } from "./blocks";

const folder = extract();
const lineOf = (name) =>
  new RegExp(`^\\| ${name}.*?\`(.*)\``, "im").exec(readFileSync("docs/servers.md", "utf8"))[1];

const STORE = `import { init, trigger } from "gargoyle-flags";
  const byId = new Map();
  const store = { put: (project) => [byId.set(project.id, project), trigger("projects")] };
  const start = () => init("projects");`;

/** Each exports `mount(target, project)`, which returns a function that sets the prop. */
const APPS = {
  solid: (
    line,
  ) => `import { createComputed, createSignal } from "solid-js"; import { render } from "solid-js/web";
    import { createSnapshot } from "gargoyle-flags/solid";
    function Page(props) {
      ${line}
      const title = createSnapshot("projects", () => byId.get(props.project.id).title);
      return <p>{title()}</p>;
    }
    export function mount(target, first) {
      const [project, set] = createSignal(first);
      start();
      render(() => <Page project={project()} />, target);
      return set;
    }`,
  angular: (line) => `import "@angular/compiler"; import { Component, signal } from "@angular/core";
    import { bootstrapApplication } from "@angular/platform-browser"; import { injectSnapshot } from "gargoyle-flags/angular";
    const Page = Component({ selector: "app-page", inputs: ["project"], template: "{{ title() }}" })(class {
      store = store;
      title = injectSnapshot("projects", () => byId.get(this.project.id).title);
      ${line}
    });
    export async function mount(target, first) {
      const project = signal(first);
      start();
      const template = '<app-page [project]="project()" />';
      await bootstrapApplication(Component({ selector: "app-root", imports: [Page], template })(class { project = project }));
      return project.set;
    }`,
  lit: (
    line,
  ) => `import { LitElement } from "lit"; import { SnapshotController } from "gargoyle-flags/lit";
    class Page extends LitElement {
      static properties = { project: {} };
      store = store;
      shown = new SnapshotController(this, "projects", () => byId.get(this.project.id).title);
      ${line}
      createRenderRoot = () => this;
      render = () => this.shown.value;
    }
    customElements.define("lit-page", Page);
    export function mount(target, project) {
      start();
      const page = target.appendChild(Object.assign(new Page(), { project }));
      return (next) => (page.project = next);
    }`,
};

test.each(Object.keys(APPS))(
  "%s shows the first value, a new one of the same id, and another id",
  async (name) => {
    const file = join(folder, `${name}.jsx`);
    writeFileSync(file, STORE + APPS[name](lineOf(name)));
    const { core, mount } = await load(current(name), { file });
    onTestFinished(() => core.getSession().dispose());
    const target = document.createElement("app-root");
    document.body.replaceChildren(target);
    const shows = (title) => vi.waitFor(() => expect(target.textContent).toBe(title), 10_000);
    const setProject = await mount(target, { id: 1, title: "first" });
    await shows("first");
    for (const project of [
      { id: 1, title: "revised" },
      { id: 2, title: "second" },
    ]) {
      setProject(project);
      await shows(project.title);
    }
  },
);
