import { derive, init, trigger, watch } from "gargoyle-flags";
import { useSnapshot, useWatch } from "gargoyle-flags/react";
import { createElement } from "react";
import { createPortal } from "react-dom";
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

/** Its text is made from a derived value, and is not among that value's parts. */
function madeInputOf(id, fromText, toText) {
  let value = fromText("abcd");
  init(id);
  function onChange(event) {
    value = fromText(event.target.value);
    trigger(id);
  }
  const derived = derive(() => (watch(id), value));
  const Input = () => createElement("input", { id, value: toText(useSnapshot(derived)), onChange });
  return createElement(Input, { key: id });
}

const addElement = (tag) => document.body.appendChild(document.createElement(tag));
createRoot(addElement("div").attachShadow({ mode: "open" })).render(
  madeInputOf("shadow", String, String),
);

createRoot(document.getElementById("inputs")).render([
  ...["listed", "function-first"].map(inputOf),
  comparingInputOf("snapshot", false),
  comparingInputOf("trigger-first", true),
  comparingInputOf("derived", false, derive),
  groupedInputOf("grouped"),
  madeInputOf(
    "joined",
    (text) => [...text],
    (list) => list.join(""),
  ),
  madeInputOf(
    "defaulted",
    (text) => (text === "abcd" ? null : text),
    (value) => value ?? "",
  ),
  createPortal(madeInputOf("framed", String, String), addElement("iframe").contentDocument.body),
]);
