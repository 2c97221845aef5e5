import { oneLine } from "../internal/index.js";

const SHAPES = { flag: ["([", "])"], watcher: ["[", "]"], caller: ["[/", "/]"] } as const;
const ARROWS = { watches: "-->", derives: "-- derived -->", triggers: "-.->" } as const;

/**
 * Mermaid reads HTML, Markdown and some keywords even inside quotes, so all but letters, digits and
 * a plain space or hyphen between them becomes an entity.
 */
function quote(label: string): string {
  const escaped = oneLine(label).replace(
    /[^\p{L}\p{N} -]|(?<![\p{L}\p{N}])[ -]|[ -](?![\p{L}\p{N}])|(?<=direction) /gu,
    (character) => `#${character.codePointAt(0)};`,
  );
  return `"${escaped}"`;
}

/** A Mermaid flowchart whose labels stay text. */
export class Flowchart {
  #ids = new Map<unknown, string>();
  #nodes: string[] = [];
  #edges = new Set<string>();

  /** Adds a node unless `key` has one, and returns its id. */
  node(shape: keyof typeof SHAPES, label: string, key: unknown = `${shape} ${label}`): string {
    let id = this.#ids.get(key);
    if (!id) {
      id = `n${this.#ids.size}`;
      this.#ids.set(key, id);
      this.#nodes.push(id + SHAPES[shape].join(quote(label)));
    }
    return id;
  }

  edge(from: string, arrow: keyof typeof ARROWS, to: string): void {
    this.#edges.add(`${from} ${ARROWS[arrow]} ${to}`);
  }

  toString(): string {
    return ["flowchart LR", ...this.#nodes, ...this.#edges].join("\n  ");
  }
}
