// What preview adds to each page that it serves.

export const EVENTS_PATH = "/.demoscale/events";

/** The state that a page shows. The server sends it on connection and after every run. */
export interface Status {
  /** Changes whenever the files do. */
  build: string;
  error: string | null;
  /** A fault in the manuscript opens the list, which is otherwise folded. */
  warnings: { text: string; isFault: boolean }[];
}

/** This function's text is sent to the browser, so it may use nothing outside itself. */
function follow(eventsPath: string, servedBuild: string): void {
  const key = `demoscale:${location.pathname}`;
  const saved = sessionStorage.getItem(key);
  sessionStorage.removeItem(key);
  if (saved !== null) addEventListener("load", () => scrollTo(0, Number(saved)));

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

  const events = new EventSource(eventsPath);
  events.onmessage = ({ data }) => {
    const { build, error, warnings }: Status = JSON.parse(data);
    banner.replaceChildren(
      element("summary", `The run has ${warnings.length} warning${warnings.length === 1 ? "" : "s"}.`),
      ...warnings.toSorted((a, b) => +b.isFault - +a.isFault).map(({ text }) => element("p", text)),
    );
    banner.open = warnings.some(({ isFault }) => isFault);
    if (warnings.length > 0) document.body.append(banner);
    else banner.remove();
    if (build !== servedBuild) {
      sessionStorage.setItem(key, String(scrollY));
      location.reload();
    } else if (error) {
      box.textContent = `${error}\n\nThis page is from the last run that succeeded.`;
      document.body.append(box);
    } else box.remove();
  };
  events.onerror = () => {
    box.textContent = "demoscale preview has stopped, so this page no longer follows your files.";
    document.body.append(box);
  };
}

/** The pages forbid all connections, and some forbid scripts. Here they may reach this server alone. */
export function withLiveReload(page: string, build: string): string {
  const script = `<script>(${follow})(${JSON.stringify(EVENTS_PATH)}, ${JSON.stringify(build)})</script>`;
  const allowed = page.replace(/(http-equiv="Content-Security-Policy" content=")([^"]*)/, (_, start, policy) => {
    const scripts = policy.includes("script-src") ? "" : "; script-src 'unsafe-inline'";
    return `${start}${policy}; connect-src 'self'${scripts}`;
  });
  return allowed + script;
}
