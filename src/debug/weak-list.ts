/** A set that can be listed, and keeps none of its items alive. */
export class WeakList<Item extends object> {
  #references = new Set<WeakRef<Item>>();
  #byItem = new WeakMap<Item, WeakRef<Item>>();

  get size(): number {
    return this.#references.size;
  }

  add(item: Item): void {
    if (this.#byItem.has(item)) return;
    const reference = new WeakRef(item);
    this.#byItem.set(item, reference);
    this.#references.add(reference);
  }

  delete(item: Item): void {
    const reference = this.#byItem.get(item);
    if (reference) this.#references.delete(reference);
    this.#byItem.delete(item);
  }

  /** Oldest first. */
  *[Symbol.iterator](): Generator<Item> {
    for (const reference of this.#references) {
      const item = reference.deref();
      if (item) yield item;
      else this.#references.delete(reference);
    }
  }
}
