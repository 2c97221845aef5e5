<script>
  import { enhance } from "$app/forms";
  import { invalidate, invalidateAll } from "$app/navigation";
  import { resolve } from "$app/paths";
  import { useStore } from "gargoyle-flags/svelte";
  import { onMount } from "svelte";
  import Project from "./Project.svelte";
  import { projectsStore } from "./projects";

  const { user, pinned } = $props();
  onMount(useStore(projectsStore).poll);
</script>

<header>
  <output><Project loaded={pinned} /></output>
  <a href={resolve("/project/1")}>One</a>
  <a href={resolve("/project/2")}>Two</a>
  <a href={resolve("/project/2?note=draft")}>Draft</a>
  <button onclick={invalidateAll}>Refresh</button>
  <button onclick={() => invalidate("app:layout")}>Refresh the header</button>
  <form method="POST" action="?/signIn" use:enhance>
    {#if user === "guest"}<input name="user" aria-label="User" />{/if}
    <button>{user === "guest" ? "Sign in" : "Sign out"}</button>
  </form>
</header>
