import Link from "next/link";
import type { ReactElement, ReactNode } from "react";

export const metadata = { title: "Cart", icons: "data:," };

export default function Layout({ children }: { children: ReactNode }): ReactElement {
  return (
    <html lang="en">
      <body>
        <nav>
          <Link href="/">Cart</Link> <Link href="/about">About</Link>
        </nav>
        {children}
      </body>
    </html>
  );
}
