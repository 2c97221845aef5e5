import { createSession } from "gargoyle-flags";
import { withSession } from "gargoyle-flags/node";
import type { NextRequest } from "next/server";
import { loadProject } from "../database";
import { projectsStore } from "../projects";

/** It is handed no session, and finds the request's after any `await`. */
async function quote(request: NextRequest): Promise<Response> {
  projectsStore().put(await loadProject(request.cookies.get("user")?.value ?? "guest", "1"));
  projectsStore().star(await request.text());
  return Response.json([...projectsStore().byId.values()]);
}

export async function POST(request: NextRequest): Promise<Response> {
  const session = createSession();
  return withSession(session, () => quote(request)).finally(session.dispose);
}
