<script setup>
import { refreshNuxtData, useFetch } from "#app";
import { useStore } from "gargoyle-flags/vue";
import { onMounted } from "vue";
import { projectsStore } from "../utils/projects";

const user = defineModel({ type: String });
onMounted(useStore(projectsStore).poll);
// The key keeps one user's answer from being shown to the next.
const { data, refresh } = await useFetch("/api/project/1", { key: `pinned ${user.value}` });
</script>

<template>
  <header>
    <output><ProjectView :loaded="data" /></output>
    <NuxtLink to="/project/1">One</NuxtLink>
    <NuxtLink to="/project/2">Two</NuxtLink>
    <NuxtLink to="/project/2?note=draft">Draft</NuxtLink>
    <button @click="refreshNuxtData()">Refresh</button>
    <button @click="refresh()">Refresh the header</button>
    <form @submit.prevent="user = $event.target.user?.value ?? null">
      <input v-if="!user" name="user" aria-label="User" />
      <button>{{ user ? "Sign out" : "Sign in" }}</button>
    </form>
  </header>
</template>
