// Stands in for a database. It is global, as a server may evaluate this module more than once.
const shared = globalThis as { versions?: Map<string, number> };
const versions = (shared.versions ??= new Map<string, number>());

export async function loadProject(user: string, id: string, note = "") {
  // The delay varies, so that requests interleave.
  await new Promise((resolve) => setTimeout(resolve, (user.length * 7) % 20));
  const version = versions.get(`${user}/${id}`) ?? 1;
  const title = `Plan ${id} of ${user}, v${version} ${note}`.trim();
  // A draft has other contents at the same version, so it needs an id of its own.
  return { id: note ? `${id}/${note}` : id, version, title, stars: 0 };
}

export function revise(user: string, id: string): void {
  versions.set(`${user}/${id}`, (versions.get(`${user}/${id}`) ?? 1) + 1);
}
