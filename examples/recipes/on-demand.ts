// Compute on demand. A costly result should be computed only when the user asks, and once for all
// its views. Its flag is late on purpose, so tell the diagnosis: `mountDevtools({ ignore: ["run"]
// })`.
import type { Session } from "gargoyle-flags";

export function createModel(parent: Session<never>, compute: () => number) {
  const { derive, observe, trigger, watch } = parent.scope("model").init("run", "style");
  const style = { digits: 1 };
  // The count is 0 until the first trigger. A thrown error is cached like a value.
  const result = derive(() => (watch("run") ? compute() : undefined));

  function mountView(draw: (text: string) => void) {
    return observe(() => {
      watch("style");
      try {
        draw(result()?.toFixed(style.digits) ?? "Press Run");
      } catch (error) {
        draw(`Failed: ${error}`);
      }
    });
  }
  return { style, trigger, mountView };
}
