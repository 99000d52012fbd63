// What preview adds to each page that it serves.

export const STATUS_PATH = "/.demoscale/status";

/** The state that a page shows. It asks for it again and again, as a browser allows only six open streams to one host. */
export interface Status {
  /** Changes whenever the files do. */
  build: string;
  error: string | null;
  /** A fault in the manuscript opens the list, which is otherwise folded. */
  warnings: { text: string; isFault: boolean }[];
}

/** This function's text is sent to the browser, so it may use nothing outside itself. */
async function follow(statusPath: string, servedBuild: string): Promise<void> {
  const key = `demoscale:${location.pathname}`;
  const folds = new Map(
    [...document.querySelectorAll("details")].map((fold) => [
      fold.querySelector("summary")?.firstChild?.textContent,
      fold,
    ]),
  );
  const saved: { open: string[]; y: number } | null = JSON.parse(sessionStorage.getItem(key) ?? "null");
  sessionStorage.removeItem(key);
  for (const name of saved?.open ?? []) folds.get(name)?.setAttribute("open", "");
  if (saved) addEventListener("load", () => scrollTo(0, saved.y));

  const box = document.createElement("pre");
  box.id = "demoscale-error";
  box.setAttribute("role", "alert");
  box.style.cssText =
    "position:fixed;inset:0 0 auto;z-index:9;max-height:45vh;margin:0;padding:1rem;overflow:auto;white-space:pre-wrap;" +
    "font:0.9rem/1.45 ui-monospace,monospace;color:#5c1010;background:#fdecec;border-bottom:2px solid #b42318";

  const banner = document.createElement("details");
  banner.id = "demoscale-warnings";
  banner.setAttribute("role", "status");
  banner.style.cssText =
    "position:fixed;inset:auto 0 0;z-index:9;max-height:35vh;margin:0;padding:0.4rem 1rem;overflow:auto;white-space:pre-wrap;" +
    "font:0.9rem/1.45 system-ui,sans-serif;color:#4a3500;background:#fff6dc;border-top:2px solid #b88700";
  const element = (tag: string, textContent: string): HTMLElement =>
    Object.assign(document.createElement(tag), { textContent });

  function show({ build, error, warnings }: Status): void {
    banner.replaceChildren(
      element("summary", `The run has ${warnings.length} warning${warnings.length === 1 ? "" : "s"}.`),
      ...warnings.toSorted((a, b) => +b.isFault - +a.isFault).map(({ text }) => element("p", text)),
    );
    banner.open = warnings.some(({ isFault }) => isFault);
    if (warnings.length > 0) document.body.append(banner);
    else banner.remove();
    if (build !== servedBuild) {
      const open = [...folds].flatMap(([name, fold]) => (fold.open ? [name] : []));
      sessionStorage.setItem(key, JSON.stringify({ open, y: scrollY }));
      location.reload();
    } else if (error) {
      box.textContent = `${error}\n\nThis page is from the last run that succeeded.`;
      document.body.append(box);
    } else box.remove();
  }

  for (let last: string | null = ""; ; await new Promise((resume) => setTimeout(resume, 150))) {
    const status = await fetch(statusPath)
      .then((response) => response.text())
      .catch(() => null);
    if (status === last) continue;
    last = status;
    box.textContent = "demoscale preview has stopped, so this page no longer follows your files.";
    if (status) show(JSON.parse(status));
    else document.body.append(box);
  }
}

/** The pages forbid all connections, and some forbid scripts. Here they may reach this server alone. */
export function withLiveReload(page: string, build: string): string {
  const script = `<script>(${follow})(${JSON.stringify(STATUS_PATH)}, ${JSON.stringify(build)})</script>`;
  const allowed = page.replace(/(http-equiv="Content-Security-Policy" content=")([^"]*)/, (_, start, policy) => {
    const scripts = policy.includes("script-src") ? "" : "; script-src 'unsafe-inline'";
    return `${start}${policy}; connect-src 'self'${scripts}`;
  });
  return allowed + script;
}
