import type { GargoyleError } from "./types.js";

export function createError(code: GargoyleError["code"], message: string): GargoyleError {
  return Object.assign(new Error(message), { code });
}

export function check(valid: unknown, argument: string, expected: string): asserts valid {
  if (!valid) throw createError("INVALID_ARGUMENT", `${argument} must be ${expected}`);
}

export function checkFunction(value: unknown, argument = "fn"): void {
  check(typeof value === "function", argument, "a function");
}

export function checkObject(value: unknown, argument: string): void {
  check(value && typeof value === "object", argument, "an object");
}

export function checkString(value: unknown, argument: string): asserts value is string {
  check(value && typeof value === "string", argument, "a non-empty string");
}
