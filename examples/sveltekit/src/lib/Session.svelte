<script>
  import { provideSession } from "gargoyle-flags/svelte";

  const { children } = $props();
  provideSession();
</script>

{@render children()}
