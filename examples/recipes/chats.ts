// A store for each id. A store exists once in a session. For one of something for each id, keep a
// `Map` in the store. Give each entry a scope, so that its flags are its own and one call ends it.
// Close an entry only once nothing shows it any more.
import { defineStore, untrack, type Session } from "gargoyle-flags";

export const chatsStore = defineStore("chats", (session: Session<never>) => {
  const chats = new Map<string, ReturnType<typeof create>>();

  function create(id: string) {
    // Without `untrack`, an observer that asks for it first would end it at its next run.
    const scope = untrack(() => session.scope()).init("messages");
    const messages: string[] = [];
    scope.onDispose(() => chats.delete(id));
    return {
      text: scope.derive(() => {
        scope.watch("messages");
        return messages.join("\n");
      }),
      add(message: string) {
        messages.push(message);
        scope.trigger("messages");
      },
      close: scope.dispose,
    };
  }

  return (id: string) => {
    if (!chats.has(id)) chats.set(id, create(id));
    return chats.get(id)!;
  };
});
