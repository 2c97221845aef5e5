// Two inputs that update each other. A date sets the year and the year sets the date, so each
// trigger causes the other. Without the first line of `set`, this fails with `Loop: date → year →
// date`.
import type { Session } from "gargoyle-flags";

type Form = { date: string; year: string };

export function link({ on, trigger }: Session<keyof Form>, form: Form) {
  function set(field: keyof Form, value: string) {
    if (form[field] === value) return;
    form[field] = value;
    trigger(field);
  }
  on("date", () => set("year", form.date.slice(0, 4)));
  on("year", () => set("date", form.year + form.date.slice(4)));
}
