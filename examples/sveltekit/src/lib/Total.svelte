<script>
  import { useStore, watchStore } from "gargoyle-flags/svelte";
  import { cartStore } from "./cart";

  const total = watchStore(useStore(cartStore).total);
</script>

<p><output>Total: {$total}</output></p>
