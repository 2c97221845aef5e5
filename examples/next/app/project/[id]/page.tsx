import { Suspense } from "react";
import { getUser, reviseProject } from "../../actions";
import { loadProject } from "../../database";
import { Likes } from "./likes";
import { ProjectView } from "./view";

type Props = { params: Promise<{ id: string }>; searchParams: Promise<{ note?: string }> };

async function Project({ params, searchParams }: Props) {
  const { id } = await params;
  const project = await loadProject(await getUser(), id, (await searchParams).note);
  return (
    <form action={reviseProject.bind(null, id)}>
      <ProjectView loaded={project} />
      <button>Revise</button>
    </form>
  );
}

export default function Page(props: Props) {
  return (
    <Suspense>
      <Project {...props} />
      <Likes />
      <Likes />
    </Suspense>
  );
}
