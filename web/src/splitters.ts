// Splitters: the lines between panes, which can be dragged, or moved with the arrow keys.

/** In percent of the room that the two panes share. */
const LEAST = 20;
const MOST = 80;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -4,
  ArrowUp: -4,
  ArrowRight: 4,
  ArrowDown: 4,
};

export function connectSplitter(splitter: HTMLElement): void {
  const resize = (percent: number) => {
    const share = Math.max(LEAST, Math.min(percent, MOST));
    splitter.setAttribute("aria-valuenow", share.toFixed(0));
    (splitter.previousElementSibling as HTMLElement).style.setProperty("--share", `${share}%`);
  };
  splitter.onpointerdown = (event) => {
    event.preventDefault();
    splitter.setPointerCapture(event.pointerId);
  };
  splitter.onpointermove = ({ pointerId, clientX, clientY }) => {
    const room = splitter.parentElement?.getBoundingClientRect();
    if (!room || !splitter.hasPointerCapture(pointerId)) return;
    const isVertical = splitter.getAttribute("aria-orientation") === "vertical";
    resize(100 * (isVertical ? (clientX - room.x) / room.width : (clientY - room.y) / room.height));
  };
  splitter.onkeydown = ({ key }) => {
    const step = KEY_STEPS[key];
    if (step) resize(Number(splitter.getAttribute("aria-valuenow")) + step);
  };
}
