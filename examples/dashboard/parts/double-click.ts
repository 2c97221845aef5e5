/** A click may scroll the page or close a panel, so the second of a pair can land on something else. */
export function ignoreStrayClicks(root: HTMLElement): void {
  let firstTarget: EventTarget | null = null;
  let isStray = false;

  function cancelIfStray(event: MouseEvent): void {
    // A click by the keyboard has a `detail` of 0.
    if (!isStray || event.detail === 0) return;
    event.preventDefault();
    event.stopPropagation();
  }

  root.onmousedown = (event) => {
    if (event.detail < 2) firstTarget = event.target;
    isStray = event.target !== firstTarget;
    cancelIfStray(event);
  };
  root.addEventListener("click", cancelIfStray, { capture: true });
}
