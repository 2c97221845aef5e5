<script setup>
import { useAsyncData, useCookie, useRequestFetch, useRoute } from "#app";

const route = useRoute();
const request = useRequestFetch();
const url = `/api/project/${route.params.id}`;
const load = () => request(url, { query: route.query });
const key = `${url} ${useCookie("user").value}`;
const { data, refresh } = await useAsyncData(key, load, { watch: [() => route.query.note] });
</script>

<template>
  <main>
    <h1><ProjectView :loaded="data" /></h1>
    <button @click="request(url, { method: 'POST' }).then(() => refresh())">Revise</button>
    <LikesButton />
    <LikesButton />
  </main>
</template>
