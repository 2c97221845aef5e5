"use client";
import { useLoad, useSnapshot, useStore } from "gargoyle-flags/react";
import { projectsStore, type Project } from "../../projects";

export function ProjectView({ loaded }: { loaded: Project }) {
  const projects = useStore(projectsStore);
  useLoad(loaded, projects.put);
  const project = useSnapshot("projects", () => projects.byId.get(loaded.id)!);
  return <h1 onClick={() => projects.star(project.id)}>{`${project.title} ★ ${project.stars}`}</h1>;
}
