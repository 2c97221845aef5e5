import { afterEach, beforeEach, expect, jest, test } from "@jest/globals";
import { act, fireEvent, render, screen } from "@testing-library/react";
import { debounce, type Session } from "gargoyle-flags";
import { settled, testSession } from "gargoyle-flags/testing";

let session: Session;
beforeEach(() => {
  session = testSession({ data: { items: [{ name: "tea", price: 3, quantity: 1 }] } });
});
afterEach(() => {
  session.dispose();
  jest.useRealTimers();
});

const click = (element: Element): Promise<void> => act(async () => void fireEvent.click(element));

// The store is first imported inside the first of these tests.
test.each(["real", "fake", "real"])(
  "a click updates a fresh cart, with %s timers",
  async (timers) => {
    if (timers === "fake") jest.useFakeTimers();
    const { Likes, List, Total } = await import("./views");
    const { container } = render(
      <>
        <List />
        <Total />
        <Likes />
        <Likes />
      </>,
    );
    await click(screen.getByText("tea × 1"));
    await click(screen.getAllByText("Likes: 0")[0]);
    expect(container.textContent).toBe("tea × 2Total: 6 Toasts: 1Likes: 1Likes: 0");
  },
);

test("delivery goes on when fake timers are switched off with a trigger waiting", async () => {
  const cart = (await import("./cart")).cartStore();
  const save = jest.fn();
  session.on("cart", save);
  jest.useFakeTimers();
  cart.addOne("tea");
  jest.useRealTimers();
  await Promise.resolve();
  cart.addOne("tea");
  await Promise.resolve();
  expect(save).toHaveBeenCalledTimes(2);
});

test("fake timers drive a debounced listener", async () => {
  jest.useFakeTimers();
  const cart = (await import("./cart")).cartStore();
  const save = jest.fn();
  session.on("cart", debounce(300, save));
  cart.addOne("tea");
  jest.advanceTimersByTime(300);
  await settled(session);
  expect(save).toHaveBeenCalledTimes(1);
});

test("under fake timers, settled hands a listener's error to the test", async () => {
  jest.useFakeTimers();
  const cart = (await import("./cart")).cartStore();
  session.on("cart", () => {
    throw new Error("Could not save");
  });
  cart.addOne("tea");
  await expect(settled(session)).rejects.toThrow("Could not save");
});

test.each([1, 2])(
  "after resetModules, copy %i of the package serves this test's session",
  async () => {
    jest.resetModules();
    const cart = (await import("./cart")).cartStore();
    cart.addOne("tea");
    expect([cart.total(), session.watch("cart")]).toEqual([6, 1]);
  },
);
