// One small app, a list with a button, whose size has a budget. bench has the same app in the rivals.

export const plain = (imports, wiring) => `${imports}
  export function start(button) {
    const draw = (text) => void (button.textContent = text);
    ${wiring}
    button.onclick = add;
  }`;

export const inReact = (imports, text, add = "add") => `${imports}
  import { createElement } from "react";
  export function App() {
    return createElement("button", { onClick: ${add} }, ${text});
  }`;

const FLAGS = `import { defineStore } from "gargoyle-flags";
  const rowsStore = defineStore("rows", (session) => {
    const { derive, trigger, watch } = session.init("rows");
    const rows = ["setosa"];
    return {
      text: derive(() => { watch("rows"); return rows.join(", "); }),
      add() { rows.push("virginica"); trigger("rows"); },
    };
  });`;

/** `plain` exports `start(button)`, and `react` exports `App`. */
export const SMALL_APP = {
  plain: plain(
    `${FLAGS} import { observe } from "gargoyle-flags";`,
    "const { add, text } = rowsStore(); observe(() => draw(text()));",
  ),
  react: inReact(
    `${FLAGS} import { useSnapshot, useStore } from "gargoyle-flags/react";`,
    "useSnapshot(useStore(rowsStore).text)",
    "useStore(rowsStore).add",
  ),
};
