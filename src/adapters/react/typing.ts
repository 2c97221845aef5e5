// At the end of an `input` event, React puts a controlled field's old text back unless its component
// has rendered. That moves the caret, and breaks an IME's text. Nothing tells which view a field
// shows, so while the user types, every view that is notified renders, once for each event.

/** Held weakly, as it refers to its field. */
let lastInput: WeakRef<Event> | undefined;
let isListening = false;

function noteInput(event: Event): void {
  lastInput = new WeakRef(event);
}

export function listenForTyping(): void {
  if (isListening) return;
  isListening = true;
  // Capturing, so that it comes before React's listener. It hears a field in a shadow root too.
  globalThis.window?.addEventListener?.("input", noteInput, true);
}

/** While the user types, returns an object that stands for the `input` event under way. */
export function findInputEvent(): object | undefined {
  // The events of a portal in a frame or a popup do not pass through our window.
  const { event } = globalThis as { event?: Event };
  if (event?.type === "input" && event !== lastInput?.deref()) noteInput(event);
  // An event has a phase only while it is being dispatched.
  return lastInput?.deref()?.eventPhase ? lastInput : undefined;
}
