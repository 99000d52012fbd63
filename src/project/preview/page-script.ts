// What preview adds to each page that it serves.

export const EVENTS_PATH = "/.demoscale/events";

/** The state that a page shows. The server sends it on connection and after every run. */
export interface Status {
  /** Changes whenever the files do. */
  build: string;
  error: string | null;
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

  const events = new EventSource(eventsPath);
  events.onmessage = ({ data }) => {
    const { build, error } = JSON.parse(data);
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
