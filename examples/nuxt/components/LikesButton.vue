<script setup>
import { useScope, useWatch } from "gargoyle-flags/vue";

const scope = useScope("likes").init("liked");
const likes = useWatch("liked", undefined, scope);
</script>

<template>
  <button :id="scope.ns('button')" @click="scope.trigger('liked')">Likes: {{ likes }}</button>
</template>
