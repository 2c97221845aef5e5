import { getSession } from "gargoyle-flags";
import { cartStore } from "./cart";

const cart = cartStore();

// A hot reload evaluates this module again, and `replace` ends the listeners of the old copy.
const { on } = getSession().scope("autosave", { replace: true });
on("cart", () => console.log(`Saved a total of ${cart.total()}`));
