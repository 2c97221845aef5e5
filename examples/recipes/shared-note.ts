// Tabs that share data through `localStorage`. Let the browser's `storage` event fire the flag in
// the other tabs. It comes only once the new value can be read there. Do not write and then send a
// trigger over a bridge: in Chromium, that message can arrive before the write does, and the other
// tab then shows the old value.
//
// If two tabs write at the same moment, the later write wins.
import { defineStore } from "gargoyle-flags";

export const noteStore = defineStore("note", (session) => {
  const { derive, onDispose, trigger, watch } = session.init("note");
  const listening = new AbortController();
  onDispose(() => listening.abort());

  function refresh() {
    trigger("note");
  }
  // The tab that writes gets no event. Nor does one in the back-forward cache, until it is shown again.
  addEventListener("storage", refresh, listening);
  addEventListener("pageshow", refresh, listening);

  return {
    text: derive(function readNote() {
      watch("note");
      return localStorage.getItem("note") ?? "";
    }),
    write(text: string) {
      localStorage.setItem("note", text);
      trigger("note");
    },
  };
});
