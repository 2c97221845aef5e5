// Test files that share a process each start as if the package had never been loaded.
import { vi } from "vitest";

vi.resetModules();
vi.useRealTimers();
vi.unstubAllGlobals();
delete globalThis[Symbol.for("gargoyle-flags")];
