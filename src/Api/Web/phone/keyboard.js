/** Tells the styles how much of the screen the keyboard covers. An iPhone does not shrink the page for it. */
export function watchKeyboard() {
  const view = visualViewport;
  if (!view) return;
  const { style } = document.documentElement;
  const measure = () => {
    style.setProperty("--visible-top", `${view.offsetTop}px`);
    style.setProperty("--visible-height", `${view.height}px`);
  };
  view.addEventListener("scroll", measure);
  view.addEventListener("resize", () => {
    measure();
    if (document.activeElement?.matches("dialog input")) document.activeElement.scrollIntoView({ block: "nearest" });
  });
}
