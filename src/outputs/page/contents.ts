/** Marks the section that is being read in the table of contents. */
export function followSections(): void {
  const contents = document.querySelector(".contents");
  const observer = new IntersectionObserver(
    (entries) => {
      const reached = entries.findLast(({ isIntersecting }) => isIntersecting);
      const link = reached && contents?.querySelector<HTMLElement>(`a[href="#${reached.target.id}"]`);
      if (!contents || !link) return;
      contents.querySelector("[aria-current]")?.removeAttribute("aria-current");
      link.setAttribute("aria-current", "true");
      contents.scrollLeft = link.offsetLeft - (contents.clientWidth - link.offsetWidth) / 2;
    },
    // Only a line across the upper part of the window counts.
    { rootMargin: "-20% 0px -79% 0px" },
  );
  for (const section of document.querySelectorAll("main > section")) observer.observe(section);
}
