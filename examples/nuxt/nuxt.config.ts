import { defineNuxtConfig } from "nuxt/config";

export default defineNuxtConfig({
  compatibilityDate: "2026-01-01",
  devtools: { enabled: false },
  routeRules: { "/": { redirect: "/project/1" } },
  app: { head: { title: "Projects", link: [{ rel: "icon", href: "data:," }] } },
});
