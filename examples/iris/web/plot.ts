import type { Session } from "gargoyle-flags";
import { WatchController } from "gargoyle-flags/lit";
import { html, LitElement, svg, type TemplateResult } from "lit";
import type { Flower, IrisStore } from "../store.js";

const FRAME = { left: 44, right: 470, top: 10, bottom: 250 };
const TICKS = [0, 0.25, 0.5, 0.75, 1];

const across = (share: number): number => FRAME.left + share * (FRAME.right - FRAME.left);
const up = (share: number): number => FRAME.bottom - share * (FRAME.bottom - FRAME.top);

/** Measurements run up to 8 cm before they are multiplied. */
function scatter(flowers: Flower[], multiplier: number): TemplateResult {
  const limit = 8 * multiplier;
  const species = [...new Set(flowers.map((flower) => flower.species))];
  return html`
    <svg viewBox="0 0 480 290" role="img" aria-label="Petal length against sepal length">
      ${TICKS.map(
        (share) => svg`
          <line x1=${across(0)} x2=${across(1)} y1=${up(share)} y2=${up(share)} />
          <text x=${across(0) - 8} y=${up(share) + 4} text-anchor="end">${share * limit}</text>
          <text x=${across(share)} y=${up(0) + 17} text-anchor="middle">${((1 + share) * limit) / 2}</text>`,
      )}
      <text x=${across(0.5)} y="286" text-anchor="middle">Sepal length</text>
      <text transform="translate(12 ${up(0.5)}) rotate(-90)" text-anchor="middle">
        Petal length
      </text>
      ${flowers.map(
        (flower) => svg`<circle r="4.5" class="species-${species.indexOf(flower.species)}"
          cx=${across((2 * flower.sepalLength) / limit - 1)} cy=${up(flower.petalLength / limit)} />`,
      )}
    </svg>
    <ul class="legend">
      ${species.map((name, index) => html`<li class="species-${index}">${name}</li>`)}
    </ul>
  `;
}

/** Renders into the page itself, so that the page's styles apply. */
class PageElement extends LitElement {
  override createRenderRoot(): HTMLElement {
    return this;
  }
}

export function mountPlot(
  element: HTMLElement,
  scope: Session<"iris" | "title">,
  store: IrisStore,
): void {
  class Title extends PageElement {
    text = new WatchController(this, "title", () => store.title, scope);
    override render = (): TemplateResult => html`<p>${this.text.value}</p>`;
  }

  class Plot extends PageElement {
    renders = 0;
    flowers = new WatchController(this, "iris", () => store.result, scope);
    override render = (): TemplateResult => html`
      <h2>Plot <small>Lit</small> <span class="renders">renders: ${++this.renders}</span></h2>
      <iris-title></iris-title>
      ${scatter(this.flowers.value, store.multiplier)}
    `;
  }

  customElements.define("iris-title", Title);
  customElements.define("iris-plot", Plot);
  element.append(new Plot());
}
