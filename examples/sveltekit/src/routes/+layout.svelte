<script>
  import Header from "$lib/Header.svelte";
  import Session from "$lib/Session.svelte";

  const { data, children } = $props();
</script>

{#key data.user}
  <Session>
    <Header {...data} />
    {@render children()}
  </Session>
{/key}
