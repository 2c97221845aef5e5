import { useOn, useScope, useSnapshot, useStore, useWatch } from "gargoyle-flags/react";
import { memo, useState, type ReactElement } from "react";
import { cartStore, type Item } from "./cart";

const Row = memo(function Row({ item }: { item: Item }): ReactElement {
  const cart = useStore(cartStore);
  return (
    <li>
      <button onClick={() => cart.addOne(item.name)}>{`${item.name} × ${item.quantity}`}</button>
    </li>
  );
});

export function List(): ReactElement {
  const cart = useStore(cartStore);
  const items = useSnapshot("cart", () => cart.items);
  return (
    <ul>
      {items.map((item) => (
        <Row key={item.name} item={item} />
      ))}
    </ul>
  );
}

export function Total(): ReactElement {
  const total = useSnapshot(useStore(cartStore).total);
  const [toasts, setToasts] = useState(0);
  useOn("cart", () => setToasts((count) => count + 1));
  return (
    <p>
      <output>{`Total: ${total}`}</output> <small>{`Toasts: ${toasts}`}</small>
    </p>
  );
}

export function Likes(): ReactElement {
  const scope = useScope("likes").init("liked");
  const likes = useWatch("liked", undefined, scope);
  return (
    <button
      id={scope.ns("button")}
      onClick={() => scope.trigger("liked")}
    >{`Likes: ${likes}`}</button>
  );
}
