/** A section is being read once its top has passed this share of the window's height. */
const READING_LINE = 0.2;

/** Marks the section that is being read in the table of contents. */
export function followSections(): void {
  const contents = document.querySelector(".contents");
  if (!contents) return;
  const sections = [...document.querySelectorAll("main > section")];

  // Positions are read afresh: an IntersectionObserver reports quick jumps out of order.
  const mark = (): void => {
    const current = sections.findLast((section) => section.getBoundingClientRect().top <= innerHeight * READING_LINE);
    const link = current && contents.querySelector<HTMLElement>(`a[href="#${current.id}"]`);
    const marked = contents.querySelector("[aria-current]");
    if (link === marked) return;
    marked?.removeAttribute("aria-current");
    link?.setAttribute("aria-current", "true");
  };
  addEventListener("scroll", mark);
  addEventListener("resize", mark);
  mark();
}
