// A custom element with no framework. Start the element's observer in `connectedCallback`, inside
// `untrack`. If another observer appends the element, that observer would otherwise own whatever
// the callback starts, and end it in silence at its next run.
import { defineStore, untrack, type Stop } from "gargoyle-flags";
import { noteStore } from "./shared-note";

// The top-level `observe` would act on the scope of whichever watcher appends the element, and end with
// that scope. A store's session lasts as long as the whole session does.
const sessionStore = defineStore("session", (session) => session);

class NoteText extends HTMLElement {
  #stop: Stop | undefined;

  connectedCallback() {
    const { text } = noteStore();
    const draw = () => {
      this.textContent = text();
    };
    this.#stop = untrack(() => sessionStore().observe(draw));
  }

  disconnectedCallback() {
    this.#stop?.();
  }
}
customElements.define("note-text", NoteText);
