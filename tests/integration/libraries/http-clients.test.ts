// `latest` with real HTTP clients, against a server that never answers.
import { once } from "node:events";
import { get } from "node:http";
import axios from "axios";
import { ofetch } from "ofetch";
import { expect, test } from "vitest";
import { latest } from "gargoyle-flags";
import { settled } from "gargoyle-flags/testing";
import { collectErrors, listen, setUp } from "../../helpers";

const clients = {
  fetch: (url, signal) => fetch(url, { signal }),
  axios: (url, signal) => axios.get(url, { signal, proxy: false }),
  "axios on fetch": (url, signal) => axios.get(url, { signal, adapter: "fetch" }),
  ofetch: (url, signal) => ofetch(url, { signal }),
  "node:http": (url, signal) =>
    new Promise((_, reject) => get(url, { signal }).on("error", reject)),
};

test.each(Object.keys(clients))("our abort of %s is silent", async (client) => {
  const { server, host } = await listen();
  const { session, on, fire } = setUp();
  const errors = collectErrors(session);
  const url = `http://${host}`;
  const stop = on(
    "a",
    latest((signal) => clients[client](url, signal)),
  );
  for (let time = 0; time < 2; time++) {
    fire("a");
    await once(server, "request");
  }
  stop();
  await settled(session);
  expect(errors).toEqual([]);
});
