// Puts every pinned file of the config in data/raw/, which can then serve the tests as their mirror.
import config from "../pipeline.config.ts";
import { RAW_DIR } from "../src/inputs/fetch/locations.ts";
import { obtainSources } from "../src/inputs/fetch/obtain.ts";

const sources = Object.entries(config.sources ?? {}).flatMap(([name, source]) => {
  if ("file" in source || !source.sha256) return [];
  const [url = null, ...otherUrls] = [source.url ?? []].flat();
  const described = { role: name, name, credit: null, licence: null, sha256: source.sha256 };
  return { ...described, path: `${RAW_DIR}/${source.path}`, pinnedPath: source.path, url, otherUrls };
});
await obtainSources(process.cwd(), sources);
console.log(`${sources.length} pinned files are in ${RAW_DIR}/.`);
