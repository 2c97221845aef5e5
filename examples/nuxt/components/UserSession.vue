<script setup>
import { provideSession } from "gargoyle-flags/vue";

provideSession();
</script>

<template>
  <slot />
</template>
