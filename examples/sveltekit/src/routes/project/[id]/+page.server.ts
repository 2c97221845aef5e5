import type { RequestEvent } from "@sveltejs/kit";
import { loadProject, revise } from "$lib/database";

type Event = RequestEvent<{ id: string }>;

const userOf = ({ cookies }: Event) => cookies.get("user") || "guest";

export async function load(event: Event) {
  const note = event.url.searchParams.get("note") ?? "";
  return { project: await loadProject(userOf(event), event.params.id, note) };
}

export const actions = {
  revise: (event: Event) => revise(userOf(event), event.params.id),
  /** With no name, it signs out. */
  async signIn({ cookies, request }: Event) {
    const user = (await request.formData()).get("user") ?? "";
    cookies.set("user", `${user}`, { path: "/", secure: false });
  },
};
