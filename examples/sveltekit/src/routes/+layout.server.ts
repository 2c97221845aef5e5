import type { RequestEvent } from "@sveltejs/kit";
import { loadProject } from "$lib/database";

export async function load({ cookies }: RequestEvent) {
  const user = cookies.get("user") || "guest";
  return { user, pinned: await loadProject(user, "1") };
}
