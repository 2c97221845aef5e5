<script>
  import { snapshotStore, useStore } from "gargoyle-flags/svelte";
  import { untrack } from "svelte";
  import { projectsStore } from "./projects";

  const { loaded } = $props();
  const projects = useStore(projectsStore);
  projects.put(untrack(() => loaded)); // for the first render, on the server too
  $effect.pre(() => projects.put(loaded)); // for each new value
  const byId = snapshotStore("projects", () => projects.byId);
  const project = $derived($byId.get(loaded.id) ?? loaded); // a new id reaches the store a moment later
</script>

<button onclick={() => projects.star(loaded.id)}>{project.title} ★ {project.stars}</button>
