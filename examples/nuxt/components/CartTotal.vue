<script setup>
import { useStore, useWatch } from "gargoyle-flags/vue";
import { cartStore } from "../utils/cart";

const total = useWatch(useStore(cartStore).total);
</script>

<template>
  <p>
    <output>Total: {{ total }}</output>
  </p>
</template>
