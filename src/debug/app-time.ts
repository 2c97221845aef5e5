// A clock that stands still while the tools work, so that their cost never counts as the app's.

let toolTime = 0;
let isInTool = false;

export function readAppTime(): number {
  return performance.now() - toolTime;
}

export function asTool(work: () => void): void {
  if (isInTool) return work();
  const start = performance.now();
  isInTool = true;
  try {
    work();
  } finally {
    isInTool = false;
    toolTime += performance.now() - start;
  }
}
