import { createSession } from "gargoyle-flags";
import { provideSession } from "gargoyle-flags/vue";
import { defineNuxtPlugin, useAsyncData, useCookie } from "#app";
import { loadCart } from "../utils/database";

export default defineNuxtPlugin(async (nuxt) => {
  const user = useCookie("user").value ?? undefined;
  // Loads on the server, and reaches the browser in the page's payload.
  const { data } = await useAsyncData("cart", () => loadCart(user));
  const session = provideSession(createSession({ data: data.value ?? {} }), nuxt.vueApp);
  nuxt.hook("app:rendered", session.dispose);
});
