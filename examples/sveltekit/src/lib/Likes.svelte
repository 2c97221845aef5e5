<script>
  import { useScope, watchStore } from "gargoyle-flags/svelte";

  const scope = useScope("likes").init("liked");
  const likes = watchStore("liked", undefined, scope);
</script>

<button id={scope.ns("button")} onclick={() => scope.trigger("liked")}>Likes: {$likes}</button>
