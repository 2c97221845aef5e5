import { defineEventHandler, getCookie, getQuery, getRouterParam } from "h3";
import { loadProject, revise } from "../../utils/database";

export default defineEventHandler((event) => {
  const user = getCookie(event, "user") || "guest";
  const id = getRouterParam(event, "id")!;
  if (event.method === "POST") revise(user, id);
  return loadProject(user, id, getQuery<{ note?: string }>(event).note);
});
