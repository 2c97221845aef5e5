"use server";
import { revalidatePath } from "next/cache";
import { cookies } from "next/headers";
import { revise } from "./database";

export async function getUser(): Promise<string> {
  return (await cookies()).get("user")?.value || "guest";
}

/** With no name, it signs out. */
export async function signIn(form: FormData): Promise<void> {
  (await cookies()).set("user", `${form.get("user") ?? ""}`);
}

export async function reviseProject(id: string): Promise<void> {
  revise(await getUser(), id);
  revalidatePath(`/project/${id}`);
}
