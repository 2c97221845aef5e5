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
