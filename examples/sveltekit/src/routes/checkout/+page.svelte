<script>
  import Total from "$lib/Total.svelte";
</script>

<h1>Checkout</h1>
<Total />
