"use client";
import { createSession } from "gargoyle-flags";
import { SessionProvider } from "gargoyle-flags/react";
import { useState, type ReactElement, type ReactNode } from "react";

export function Provider({ data, children }: { data: object; children: ReactNode }): ReactElement {
  const [session] = useState(() => createSession({ data }));
  return <SessionProvider session={session}>{children}</SessionProvider>;
}
