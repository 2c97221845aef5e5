<script>
  import { enhance } from "$app/forms";
  import Likes from "$lib/Likes.svelte";
  import Project from "$lib/Project.svelte";

  const { data } = $props();
</script>

<h1><Project loaded={data.project} /></h1>
<form method="POST" action="?/revise" use:enhance><button>Revise</button></form>
<Likes />
<Likes />
