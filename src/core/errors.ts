import type { GargoyleError } from "./types.js";

export function createError(code: GargoyleError["code"], message: string): GargoyleError {
  return Object.assign(new Error(message), { code });
}

export function check(valid: unknown, argument: string, expected: string): asserts valid {
  if (!valid) throw createError("INVALID_ARGUMENT", `${argument} must be ${expected}`);
}

const EXPECTED = { function: "a function", object: "an object", string: "a non-empty string" };

export function checkType(value: unknown, type: keyof typeof EXPECTED, argument: string): void {
  check(value && typeof value === type, argument, EXPECTED[type]);
}
