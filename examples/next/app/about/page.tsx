import type { ReactElement } from "react";
import { Provider } from "../provider";
import { Likes } from "../views";

export default function About(): ReactElement {
  return (
    <Provider data={{}}>
      <h1>This page is prerendered, session and all</h1>
      <Likes />
    </Provider>
  );
}
