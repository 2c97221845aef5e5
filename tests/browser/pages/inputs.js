import { init, trigger, watch } from "gargoyle-flags";
import { useWatch } from "gargoyle-flags/react";
import { createElement } from "react";
import { createRoot } from "react-dom/client";

function inputOf(form) {
  let text = "abcd";
  init(form);
  function onChange(event) {
    text = event.target.value;
    trigger(form);
  }
  const args = form === "listed" ? [form, () => text] : [() => (watch(form), text)];
  const Input = () => createElement("input", { id: form, value: useWatch(...args), onChange });
  return createElement(Input, { key: form });
}

createRoot(document.getElementById("inputs")).render(["listed", "function-first"].map(inputOf));
