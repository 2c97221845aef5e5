// Keep a store in `localStorage`. The server has no storage, so restore in an effect, after
// hydration.
//
// A `Suspense` boundary that hydrates after that effect sees the restored value, and React reports
// a mismatch and renders it again. To avoid that, show the default theme while `useWatch("theme")`
// is 0, which it always is during hydration.
import { defineStore } from "gargoyle-flags";
import { useSnapshot, useStore } from "gargoyle-flags/react";
import { useEffect } from "react";

const themeStore = defineStore("theme", (session) => {
  const { trigger } = session.init("theme");
  const state = { theme: "light" };
  function set(theme: string) {
    state.theme = theme;
    localStorage.setItem("theme", theme);
    trigger("theme");
  }
  return { state, set, restore: () => set(localStorage.getItem("theme") ?? state.theme) };
});

export default function Theme() {
  const { state, set, restore } = useStore(themeStore);
  useEffect(restore, [restore]);
  const theme = useSnapshot("theme", () => state.theme);
  return <button onClick={() => set("dark")}>{theme}</button>;
}
