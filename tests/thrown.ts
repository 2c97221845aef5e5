// Apart from the other helpers, which import the source: it cannot share a process with the build.
export function thrownBy(fn) {
  try {
    fn();
  } catch (error) {
    return error;
  }
  throw new Error("Expected a throw");
}
