import type { RequestEvent } from "@sveltejs/kit";
import { loadCart } from "$lib/database";

export const load = ({ cookies }: RequestEvent): Promise<object> => loadCart(cookies.get("user"));
