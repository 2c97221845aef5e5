import { defineNuxtConfig } from "nuxt/config";

export default defineNuxtConfig({
  compatibilityDate: "2026-01-01",
  app: { head: { title: "Cart", link: [{ rel: "icon", href: "data:," }] } },
});
