"use client";
import { useLoad, useSnapshot, useStore } from "gargoyle-flags/react";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { useEffect } from "react";
import { signIn } from "./actions";
import { projectsStore, type Project } from "./projects";

export function Header({ user, pinned }: { user: string; pinned: Project }) {
  const router = useRouter();
  const projects = useStore(projectsStore);
  useLoad(pinned, projects.put);
  useEffect(projects.poll, [projects]);
  const project = useSnapshot("projects", () => projects.byId.get(pinned.id)!);
  return (
    <header>
      <output>{`${project.title} ★ ${project.stars}`}</output>
      <Link href="/project/1">One</Link> <Link href="/project/2">Two</Link>{" "}
      <Link href="/project/2?note=draft">Draft</Link> <Link href="/project/3">Three</Link>{" "}
      <Link href="/project/4">Four</Link> <Link href="/project/5">Five</Link>
      <button onClick={() => router.refresh()}>Refresh</button>
      <form action={signIn}>
        {user === "guest" && <input name="user" aria-label="User" />}
        <button>{user === "guest" ? "Sign in" : "Sign out"}</button>
      </form>
    </header>
  );
}
