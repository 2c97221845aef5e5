<script setup>
import { useCookie } from "#app";

const user = useCookie("user");

if (import.meta.dev && import.meta.client) {
  import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
}
</script>

<template>
  <UserSession :key="user">
    <AppHeader v-model="user" />
    <NuxtPage />
  </UserSession>
</template>
