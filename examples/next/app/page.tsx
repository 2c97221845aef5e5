import { cookies } from "next/headers";
import { Suspense, type ReactElement } from "react";
import { loadCart } from "./database";
import { Provider } from "./provider";
import { Likes, List, Total } from "./views";

async function Cart(): Promise<ReactElement> {
  const data = await loadCart((await cookies()).get("user")?.value);
  return (
    <Provider data={data}>
      <List />
      <Total />
      <Likes />
      <Likes />
    </Provider>
  );
}

export default function Page(): ReactElement {
  return (
    <Suspense>
      <Cart />
    </Suspense>
  );
}
