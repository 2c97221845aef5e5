import { isSameList } from "../data/contents.js";
import type { Checker } from "../debug/diagnosis/checker.js";
import type { Problem } from "../debug/diagnosis/problems.js";
import { labelOf } from "../debug/naming.js";
import { oneLine } from "../internal/index.js";
import { countOf, formatCount, h, REFRESHES_PER_LISTING, setText, type Tab } from "./dom.js";
import { addTo, labelsOf, type Tally } from "./tally.js";

const MAX_UNCHECKED = 30;
const NOTHING_CHECKED = "Nothing is checked, so a stale part would go unnoticed.";
const UNCHECKED_REMEDY =
  "These follow a flag directly, so nothing tells what data they read. If one draws something, read the data in a derived value, and only draw in an observer.";

function cardOf({ code, message, path, before, after }: Problem): HTMLElement {
  return h(
    "li",
    {},
    h(
      "div",
      { class: "title" },
      h("b", {}, code),
      path !== undefined && h("code", {}, oneLine(path)),
    ),
    path !== undefined &&
      h(
        "div",
        { class: "change" },
        "The last result has ",
        h("del", {}, before),
        " and the data has ",
        h("ins", {}, after),
      ),
    h("p", {}, message),
  );
}

/** Then the lack of problems must not read as a pass. */
export function coversNothing({ covered }: Checker): boolean {
  return covered.views + covered.derivedValues + covered.guards === 0;
}

function describeCovered({ views, derivedValues, guards }: Checker["covered"]): string {
  const counts = [countOf(views, "view"), countOf(derivedValues, "derived value")];
  if (guards > 0) counts.push(countOf(guards, "guard"));
  return `The last check covered ${counts.slice(0, -1).join(", ")} and ${counts.at(-1)}.`;
}

function listUnchecked(checker: Checker): string {
  const labels = [...new Set(checker.findUnchecked().map(labelOf))];
  const more = labels.length - MAX_UNCHECKED;
  const named = oneLine(labels.slice(0, MAX_UNCHECKED).join(", "));
  return more > 0 ? `${named} and ${formatCount(more)} more` : named;
}

function listSkipped({ skipped }: Checker): HTMLElement[] {
  const tally: Tally = new Map();
  for (const sentence of skipped) addTo(tally, sentence);
  return labelsOf(tally, MAX_UNCHECKED).map((label) => h("li", {}, label));
}

export function createProblemsTab(checker: Checker): Tab {
  const problems = checker.problems.list;
  const summary = h("small", { class: "covered" });
  const list = h("ul", { class: "problems", "aria-label": "Problems" });
  const none = h("li", { class: "empty" });
  const uncheckedNames = h("code");
  const unchecked = h(
    "div",
    { class: "unchecked" },
    h("b", {}, "Not checked: "),
    uncheckedNames,
    h("p", {}, UNCHECKED_REMEDY),
  );
  const skippedList = h("ul");
  const skipped = h(
    "div",
    { class: "skipped" },
    h("b", {}, "Derived values that are not checked"),
    skippedList,
  );
  const body = h("div", { class: "scroll", tabindex: 0 }, list, skipped, unchecked);
  let shownSkipped: string[] = [];
  let shown: Problem[] | undefined;
  let refreshes = 0;
  return {
    title: "Problems",
    element: h("div", { class: "column" }, h("div", { class: "tools" }, summary), body),
    refresh() {
      setText(summary, describeCovered(checker.covered));
      setText(none, coversNothing(checker) ? NOTHING_CHECKED : "No problems.");
      if (refreshes % REFRESHES_PER_LISTING === 0) setText(uncheckedNames, listUnchecked(checker));
      refreshes++;
      unchecked.hidden = uncheckedNames.textContent === "";
      skipped.hidden = checker.skipped.length === 0;
      if (!isSameList(shownSkipped, checker.skipped))
        skippedList.replaceChildren(...listSkipped(checker));
      shownSkipped = checker.skipped;
      if (shown && isSameList(shown, problems)) return;
      shown = [...problems];
      list.replaceChildren(...(shown.length > 0 ? shown.map(cardOf) : [none]));
    },
    hide() {
      refreshes = 0;
    },
  };
}
