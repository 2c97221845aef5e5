// Preloaded into an app's server, to count its sessions and scopes however the app is bundled.
// Each of them defines its `id` as the last step of its making.
const made = [];
const { defineProperty } = Object;
Object.defineProperty = (target, key, descriptor) => {
  if (key === "id" && target[Symbol.toStringTag] === "Session") made.push(new WeakRef(target));
  return defineProperty(target, key, descriptor);
};

process.on("message", async (message) => {
  if (message !== "census") return;
  for (let pass = 0; pass < 5; pass++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
    globalThis.gc();
  }
  const alive = made.map((each) => each.deref()).filter(Boolean);
  process.send({
    made: made.length,
    alive: alive.length,
  });
});
process.channel?.unref();
