import { provideZonelessChangeDetection } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";
import { createSession } from "gargoyle-flags";
import { provideSession } from "gargoyle-flags/angular";
import { App } from "./app";

const items = [
  { name: "tea", price: 3, quantity: 1 },
  { name: "jam", price: 5, quantity: 1 },
];

bootstrapApplication(App, {
  providers: [
    provideZonelessChangeDetection(),
    provideSession(() => createSession({ data: { items } })),
  ],
});

// A production build replaces this with false, as it does not `isDevMode()`.
declare const ngDevMode: unknown;
if (typeof ngDevMode === "undefined" || ngDevMode) {
  import("gargoyle-flags/devtools").then(({ mountDevtools }) => mountDevtools());
}
