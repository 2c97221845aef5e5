import { defineStore } from "gargoyle-flags";

export type Project = { id: string; version: number; title: string; stars: number };

export const projectsStore = defineStore("projects", (session) => {
  const { trigger, onDispose } = session.init("projects");
  const byId = new Map<string, Project>();
  let timer: ReturnType<typeof setInterval> | undefined;
  onDispose(() => clearInterval(timer));

  return {
    byId,
    put(project: Project): void {
      // Back, or a refresh of the layout, hands old data in again. That must not undo an edit.
      const known = byId.get(project.id);
      if (known && known.version >= project.version) return;
      // Copied, as what a server sent may be frozen, or be a framework's proxy.
      byId.set(project.id, { ...project });
      trigger("projects");
    },
    /** Call it at a mount. A render alone may be on a server or be thrown away, and nothing ends it. */
    poll(): void {
      timer ??= setInterval(() => console.debug("Polling", byId.get("1")?.title), 1000);
    },
    star(id: string): void {
      byId.get(id)!.stars++;
      trigger("projects");
    },
  };
});
