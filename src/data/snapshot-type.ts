import type { Session } from "../core/types.js";

/** What `snapshot` returns: the same shape, read-only at every depth that it copies and freezes. */
export type Snapshot<Value> = HoldsItself<Value> extends true ? Value : ReadOnly<Value>;

/** A union such as JSON or `ReactNode`. Made read-only, it could not be used as itself. */
type HoldsItself<Value> = [Extract<Value, string | number | boolean>] extends [never]
  ? false
  : NonNullable<Value>[] extends Value
    ? true
    : false;

type ReadOnly<Value> = Value extends Primitive | Passed
  ? Value
  : Value extends readonly (infer Item)[]
    ? Item[] extends Value
      ? readonly Snapshot<Item>[]
      : ReadOnlyFields<Value>
    : Value extends ReadonlyMap<infer Key, infer Item>
      ? IfBuiltIn<Map<Key, Item>, Value, ReadonlyMap<Snapshot<Key>, Snapshot<Item>>>
      : Value extends ReadonlySet<infer Item>
        ? IfBuiltIn<Set<Item>, Value, ReadonlySet<Snapshot<Item>>>
        : Value extends Date | RegExp | { readonly [Symbol.toStringTag]: string }
          ? Value
          : ReadOnlyFields<Value>;

/** A subclass with members of its own keeps its type. */
type IfBuiltIn<BuiltIn, Value, Copy> = BuiltIn extends Value ? Copy : Value;

/** A class with private members keeps its type, as no other type can stand for it. So does a value class. */
type ReadOnlyFields<Value> = { [Key in keyof Value]: Value[Key] } extends Value
  ? true extends { [Key in keyof Value]-?: ReturnsOwnType<Value[Key], Value> }[keyof Value]
    ? Value
    : { readonly [Key in keyof Value]: Snapshot<Value[Key]> }
  : Value;

/** Such a method marks a value class, as `plus` does `Decimal`, whose methods also take that class. */
type ReturnsOwnType<Member, Value> = Member extends (...args: never[]) => infer Result
  ? unknown extends Result
    ? false
    : Result extends Value
      ? true
      : false
  : false;

type Primitive = string | number | bigint | boolean | symbol | null | undefined;

/** Told by their shape, as the user's `lib` may have no DOM, and the frameworks are optional. */
type Passed =
  | Session<never>
  | ((...args: never[]) => unknown)
  | (abstract new (...args: never[]) => unknown)
  | { addEventListener: unknown; dispatchEvent: unknown }
  | { href: string; searchParams: unknown }
  | { type: unknown; props: unknown; key: unknown }
  | { _$litType$: unknown }
  | { createEmbeddedView: unknown };
