import type { ServerLoadEvent } from "@sveltejs/kit";
import { loadProject } from "$lib/database";

export async function load({ cookies, depends }: ServerLoadEvent) {
  depends("app:layout");
  const user = cookies.get("user") || "guest";
  return { user, pinned: await loadProject(user, "1") };
}
