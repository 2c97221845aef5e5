import type { GargoyleError } from "./types.js";

export function createError(code: GargoyleError["code"], message: string): GargoyleError {
  return Object.assign(new Error(message), { code });
}

/** `expected` completes "The value of … must be". It may add a sentence that gives the remedy. */
export function check(isValid: boolean, argument: string, expected: string): asserts isValid {
  if (isValid) return;
  throw createError("INVALID_ARGUMENT", `The value of ${argument} must be ${expected}.`);
}

export function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

export function isName(value: unknown): value is string {
  return typeof value === "string" && value !== "";
}

export function checkFunction(value: unknown, argument = "fn"): void {
  check(typeof value === "function", argument, "a function. Pass it without calling it");
}

/** For an argument that follows the flags, where a second flag is the likely mistake. */
export function checkCallback(value: unknown, argument: string): void {
  const expected = "a function. Pass it without calling it, and put several flags in one array";
  check(typeof value === "function", argument, expected);
}

export function checkObject(value: unknown, argument: string): void {
  check(isObject(value), argument, "an object");
}

export function checkString(value: unknown, argument: string): asserts value is string {
  check(isName(value), argument, "a non-empty string");
}
