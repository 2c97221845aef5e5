<script>
  import { snapshot } from "gargoyle-flags";
  import { useStore, watchStore } from "gargoyle-flags/svelte";
  import { cartStore } from "$lib/cart";
  import Likes from "$lib/Likes.svelte";
  import Total from "$lib/Total.svelte";

  const cart = useStore(cartStore);
  const items = watchStore("cart", () => snapshot(cart.items));
</script>

<ul>
  {#each $items as item (item.name)}
    <li><button onclick={() => cart.addOne(item.name)}>{item.name} × {item.quantity}</button></li>
  {/each}
</ul>
<Total />
<Likes />
<Likes />
