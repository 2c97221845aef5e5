// Stands in for a database. It is global, as a server may evaluate this module more than once.
const shared = globalThis as { versions?: Map<string, number> };
const versions = (shared.versions ??= new Map<string, number>());

export async function loadProject(user: string, id: string, note = "") {
  // The delay varies, so that requests interleave.
  await new Promise((resolve) => setTimeout(resolve, (user.length * 7) % 20));
  const version = versions.get(`${user}/${id}`) ?? 1;
  return { id, title: `Plan ${id} of ${user}, v${version} ${note}`.trim(), stars: 0 };
}

export function revise(user: string, id: string): void {
  versions.set(`${user}/${id}`, (versions.get(`${user}/${id}`) ?? 1) + 1);
}
