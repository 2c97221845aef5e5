// A class that announces its own changes. Some of an object's fields matter to its views and others
// do not. The flag is not stored on the object, so its JSON stays clean.
import { init, trigger } from "gargoyle-flags";

type Fields = { name: string; age: number; weight: number };

export class Person {
  name = "";
  age = 0;
  weight = 0;

  constructor(fields: Fields) {
    Object.assign(this, fields);
    init(this);
  }

  update(changes: Partial<Fields>) {
    Object.assign(this, changes);
    if ("name" in changes || "age" in changes) trigger(this);
  }
}

export const restore = (json: string) => new Person(JSON.parse(json));
