// The list of problems, in which each stands once.
import { oneLine, type Flag } from "../../internal/index.js";

/** Something that `diagnose` found. */
export interface Problem {
  code: "MISSED_TRIGGER" | "UNLISTED_FLAG" | "NO_DEPENDENCIES" | "WRONG_SESSION" | "LOOP";
  /** What is wrong, and what to do. */
  message: string;
  flag?: string;
  watcher?: string;
  /** Where the data behind a stale view differs, such as `rows[3].name`. */
  path?: string;
  /** What the view, derived value or guard has at that path, in a few words. */
  before?: string;
  /** What the data has there. */
  after?: string;
}

/** A problem as it is raised. */
export interface Finding extends Problem {
  /** What it is about. A message that also has values or hints may vary for the same problem. */
  subject?: string;
}

export const LIMIT = 200;

export class Problems {
  readonly list: Problem[] = [];
  /** By what tells it apart: each problem, and how many of those who raised it still hold to it. */
  #open = new Map<string, { problem: Problem; holders: number }>();
  #write: (problem: Problem) => void;

  #ignored: readonly string[];

  constructor(write: (problem: Problem) => void, ignored: readonly string[]) {
    this.#write = write;
    this.#ignored = ignored;
  }

  get isFull(): boolean {
    return this.list.length >= LIMIT;
  }

  get ignoresAny(): boolean {
    return this.#ignored.length > 0;
  }

  /** A scope's flag goes by its own name, and by its full one. */
  ignores(flag: Flag): boolean {
    return this.#ignored.some(
      (name) => name === flag._name || flag._scope._flags.get(name) === flag,
    );
  }

  /** Adds and writes a problem, unless it is there. Returns a function that withdraws it. */
  raise({ subject: given, ...found }: Finding): () => void {
    const subject = given ?? found.message;
    const key = JSON.stringify([found.code, found.flag, found.watcher, found.path, subject]);
    const known = this.#open.get(key);
    if (!known && this.isFull) return () => {};
    const entry = known ?? { problem: { ...found, message: oneLine(found.message) }, holders: 0 };
    entry.holders++;
    if (!known) {
      this.#open.set(key, entry);
      this.list.push(entry.problem);
      this.#write(entry.problem);
    }
    let isWithdrawn = false;
    return () => {
      if (isWithdrawn) return;
      isWithdrawn = true;
      entry.holders--;
      if (entry.holders > 0) return;
      this.#open.delete(key);
      this.list.splice(this.list.indexOf(entry.problem), 1);
    };
  }
}
