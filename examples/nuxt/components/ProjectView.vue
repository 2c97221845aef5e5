<script setup>
import { useSnapshot, useStore } from "gargoyle-flags/vue";
import { watch } from "vue";
import { projectsStore } from "../utils/projects";

const props = defineProps({ loaded: Object });
const projects = useStore(projectsStore);
watch(() => props.loaded, projects.put, { immediate: true });
const project = useSnapshot("projects", () => projects.byId.get(props.loaded.id));
</script>

<template>
  <button @click="projects.star(project.id)">{{ project.title }} ★ {{ project.stars }}</button>
</template>
