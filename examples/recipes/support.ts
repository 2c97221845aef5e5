// One store uses another. Take the other store in `setup`, where the right session is current. In
// an action that is no longer so, and `chatsStore()` would give the default session's store. If
// `setup` is async, take it before the first `await`.
import { defineStore } from "gargoyle-flags";
import { chatsStore } from "./chats";

export const supportStore = defineStore("support", () => {
  const getChat = chatsStore();
  return { ask: (question: string) => getChat("support").add(question) };
});
