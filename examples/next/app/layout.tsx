import { SessionProvider } from "gargoyle-flags/react";
import { Suspense, type ReactNode } from "react";
import { getUser } from "./actions";
import { loadProject } from "./database";
import { Header } from "./header";

async function App({ children }: { children: ReactNode }) {
  const user = await getUser();
  return (
    <SessionProvider key={user}>
      <Header user={user} pinned={await loadProject(user, "1")} />
      <Suspense>{children}</Suspense>
    </SessionProvider>
  );
}

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <link rel="icon" href="data:," />
      <body>
        <Suspense>
          <App>{children}</App>
        </Suspense>
      </body>
    </html>
  );
}
