<script>
  import { resolve } from "$app/paths";
  import { createSession } from "gargoyle-flags";
  import { provideSession } from "gargoyle-flags/svelte";
  import { onDestroy, untrack } from "svelte";

  const { data, children } = $props();
  const session = provideSession(createSession({ data: untrack(() => data) }));
  onDestroy(session.dispose);
</script>

<nav><a href={resolve("/")}>Cart</a> <a href={resolve("/checkout")}>Checkout</a></nav>
{@render children()}
