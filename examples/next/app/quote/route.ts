import { createSession } from "gargoyle-flags";
import { withSession } from "gargoyle-flags/node";
import type { NextRequest } from "next/server";
import { cartStore } from "../cart";
import { loadCart } from "../database";

/** It is handed no session, and finds the request's after any `await`. */
async function quote(request: NextRequest): Promise<Response> {
  cartStore().addOne(await request.text());
  return Response.json({ items: cartStore().items, total: cartStore().total() });
}

export async function POST(request: NextRequest): Promise<Response> {
  const session = createSession({ data: await loadCart(request.cookies.get("user")?.value) });
  return withSession(session, () => quote(request)).finally(session.dispose);
}
