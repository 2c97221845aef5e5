<script setup>
import { snapshot } from "gargoyle-flags";
import { useStore, useWatch } from "gargoyle-flags/vue";
import { cartStore } from "./utils/cart";

const cart = useStore(cartStore);
const items = useWatch("cart", () => snapshot(cart.items));
</script>

<template>
  <ul>
    <li v-for="item in items" :key="item.name">
      <button @click="cart.addOne(item.name)">{{ item.name }} × {{ item.quantity }}</button>
    </li>
  </ul>
  <CartTotal />
  <LikesButton />
  <LikesButton />
</template>
