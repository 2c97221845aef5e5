import { derive, init, trigger, watch } from "gargoyle-flags";
import { useSnapshot, useWatch } from "gargoyle-flags/react";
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

function comparingInputOf(id, isTriggerFirst, wrap = (read) => read) {
  const form = { text: "abcd" };
  init(id);
  function onChange(event) {
    if (isTriggerFirst) trigger(id);
    form.text = event.target.value;
    if (!isTriggerFirst) trigger(id);
  }
  const read = wrap(() => (watch(id), { ...form }));
  const Input = () => createElement("input", { id, value: useSnapshot(read).text, onChange });
  return createElement(Input, { key: id });
}

/** Its view shares a listener with another, and still gives the old text at the trigger. */
function groupedInputOf(id) {
  let text = "abcd";
  init(id);
  function onChange(event) {
    trigger(id);
    text = event.target.value;
  }
  function Input() {
    const title = useSnapshot(id, () => "Name");
    return createElement("input", { id, title, value: useSnapshot(id, () => text), onChange });
  }
  return createElement(Input, { key: id });
}

createRoot(document.getElementById("inputs")).render([
  ...["listed", "function-first"].map(inputOf),
  comparingInputOf("snapshot", false),
  comparingInputOf("trigger-first", true),
  comparingInputOf("derived", false, derive),
  groupedInputOf("grouped"),
]);
