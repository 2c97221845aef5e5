import { ChangeDetectionStrategy, Component, input, signal } from "@angular/core";
import { watch } from "gargoyle-flags";
import { injectScope, injectSnapshot, injectStore, injectWatch } from "gargoyle-flags/angular";
import { cartStore, type Item } from "./cart";

@Component({
  selector: "app-row",
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `{{ label() }}`,
})
export class Row {
  item = input.required<Item>();
  label = injectWatch(() => {
    watch(this.item());
    return `${this.item().name} × ${this.item().quantity}`;
  });
}

@Component({
  selector: "app-total",
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<p>
    <output>Total: {{ total() }}</output>
  </p>`,
})
export class Total {
  total = injectSnapshot(injectStore(cartStore).total);
}

@Component({
  selector: "app-likes",
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `<button [id]="scope.ns('button')" (click)="scope.trigger('liked')">
    Likes: {{ likes() }}
  </button>`,
})
export class Likes {
  scope = injectScope("likes").init("liked");
  likes = injectWatch("liked", undefined, this.scope);
}

@Component({
  selector: "app-root",
  changeDetection: ChangeDetectionStrategy.OnPush,
  imports: [Likes, Row, Total],
  template: `
    <ul>
      @for (item of items(); track item) {
        <li>
          <button (click)="cart.addOne(item.name)"><app-row [item]="item" /></button>
          <input
            type="radio"
            name="shown"
            [attr.aria-label]="item.name"
            (change)="shown.set(item)"
          />
        </li>
      }
    </ul>
    <h2><app-row [item]="shown()" /></h2>
    <app-total />
    <app-likes />
    <app-likes />
  `,
})
export class App {
  cart = injectStore(cartStore);
  items = injectWatch("cart", () => this.cart.items);
  shown = signal(this.cart.items[0]);
}
