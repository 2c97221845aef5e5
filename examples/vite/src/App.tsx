import { useStore } from "gargoyle-flags/react";
import type { ReactElement } from "react";
import "./autosave";
import { cartStore } from "./cart";
import { Likes, List, Total } from "./views";

export function App(): ReactElement {
  const cart = useStore(cartStore);
  return (
    <>
      <button onClick={() => cart.addOne("tea")}>Add tea</button>
      <List />
      <Total />
      <Likes />
      <Likes />
    </>
  );
}
